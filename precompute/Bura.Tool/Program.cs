using Bura.Tool;

using var interruption = new Interruption();
var session = new Session(Console.Out, ErrorStream.Install(), !Console.IsErrorRedirected, interruption.Token);
return BuraCommand.Run(args, session);
