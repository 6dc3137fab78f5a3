namespace Bura;

/// <summary>An iteration that fell short of its tolerance. The message says how far it got and what to try.</summary>
public sealed class ConvergenceException : Exception
{
    /// <summary>Creates the exception.</summary>
    /// <param name="message">How far the iteration got, and what to try.</param>
    /// <param name="iterations">The iterations done.</param>
    /// <param name="errorReached">The relative error when it stopped.</param>
    public ConvergenceException(string message, int iterations, double errorReached)
        : base(message)
    {
        Iterations = iterations;
        ErrorReached = errorReached;
        Diagnosis = message;
    }

    /// <summary>The iterations done.</summary>
    public int Iterations { get; }

    /// <summary>The relative error when the iteration stopped.</summary>
    public double ErrorReached { get; }

    /// <summary>Which iteration it was, for a program to test.</summary>
    public ConvergenceFault Cause { get; internal init; }

    /// <inheritdoc cref="InvalidInputException.Diagnosis"/>
    internal string Diagnosis { get; init; }
}
