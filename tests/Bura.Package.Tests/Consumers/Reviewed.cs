System.Console.WriteLine(Bura.Q050.D10.A37.K12.Degree);
