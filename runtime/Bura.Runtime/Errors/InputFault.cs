namespace Bura;

/// <summary>Why input was refused, for a program to test. Later releases may add causes.</summary>
public enum InputFault
{
    /// <summary>The code that threw named no cause.</summary>
    Unspecified,

    /// <summary>A setting or an argument lies outside its range, or does not go with another.</summary>
    BadSetting,

    /// <summary>A size is out of range, or two sizes that must agree do not.</summary>
    WrongSize,

    /// <summary>An index points outside its matrix, vector or mesh.</summary>
    BadIndex,

    /// <summary>Two spans that must be apart overlap.</summary>
    Overlap,

    /// <summary>A value is NaN or infinite.</summary>
    NotFinite,

    /// <summary>The numbers are too large or too small for doubles, in the units given.</summary>
    BeyondDoubles,

    /// <summary>The two triangles of a matrix disagree, or do not match how they were declared.</summary>
    NotSymmetric,

    /// <summary>The matrix is singular to rounding, and no null space was declared.</summary>
    Singular,

    /// <summary>The matrix is singular to rounding even apart from its declared null space.</summary>
    SingularBeyondNullSpace,

    /// <summary>The matrix does not have the declared null space.</summary>
    WrongNullSpace,

    /// <summary>The stiffness matrix has a negative eigenvalue.</summary>
    Indefinite,

    /// <summary>The mass matrix is not positive definite.</summary>
    IndefiniteMass,

    /// <summary>An eigenvalue lies outside the spectral bounds that were given.</summary>
    WrongSpectrum,

    /// <summary>A file cannot be opened, read or written.</summary>
    InaccessibleFile,

    /// <summary>A file is damaged, ambiguous, or not of a kind that can be used.</summary>
    BadFile,

    /// <summary>A mesh, or the data on it, cannot be used.</summary>
    BadMesh,

    /// <summary>The processes disagree, or another one was given bad input.</summary>
    OtherProcess,

    /// <summary>A file holds several columns or arrays that could be meant, and none was named.</summary>
    UnnamedColumn,

    /// <summary>The null vector that was given is not positive, or the matrix times it is not zero.</summary>
    WrongNullVector,

    /// <summary>A point does not lie on the mesh.</summary>
    OutsideMesh,

    /// <summary>There are fewer observations than the trend and the fit need.</summary>
    TooFewObservations,

    /// <summary>A term of the trend is a combination of the others.</summary>
    CollinearTrend,

    /// <summary>The trend leaves nothing of the data to fit a field to.</summary>
    ConstantData,
}
