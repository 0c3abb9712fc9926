using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Zpdi.Design;

/// <summary>A = U·diag(Values)·Vᴴ, with one column of U and of V for each singular value, the largest first.</summary>
internal sealed record ThinSvd(Matrix<Complex> U, double[] Values, Matrix<Complex> V)
{
    public static ThinSvd Of(Matrix<Complex> matrix)
    {
        if (matrix.RowCount < matrix.ColumnCount)
        {
            ThinSvd adjoint = Of(matrix.ConjugateTranspose());
            return new(adjoint.V, adjoint.Values, adjoint.U);
        }

        // MathNet's SVD would build a square U, so the long side is factored out first.
        QR<Complex> qr = matrix.QR(QRMethod.Thin);
        Svd<Complex> svd = qr.R.Svd();
        return new(qr.Q * svd.U, [.. svd.S.Select(value => value.Real)], svd.VT.ConjugateTranspose());
    }

    /// <summary>V·diag(1/Values): a square root of (AᴴA)⁻¹.</summary>
    public Matrix<Complex> InverseRoot() => V.MapIndexed((_, column, value) => value * (1 / Values[column]));
}
