using Bura.Tool;

using var interruption = new Interruption();
return BuraCommand.Run(args, new Session(Console.Out, Console.Error, !Console.IsErrorRedirected, interruption.Token));
