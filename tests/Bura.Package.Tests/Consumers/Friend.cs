using Bura;

double value = Bura.Q000.D8.A50.K6.Approximation.Evaluate(0.25) + Bura.Q000.D8.A50.K6.Pole1 + FriendKernel.Error;
System.Console.WriteLine(value == Library.Value && Bura.Q000.D8.A50.K7.Degree == 7 ? "same" : "different");

[GeneratedBura(Alpha = 0.37, Degree = 3)]
internal static partial class FriendKernel;
