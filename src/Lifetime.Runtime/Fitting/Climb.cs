namespace Lifetime.Runtime.Fitting;

/// <summary>A symmetric matrix of two rows.</summary>
internal readonly record struct Matrix2(double Xx, double Xy, double Yy)
{
    public bool IsPositive => Xx > 0 && Determinant > 0;

    public Matrix2 Inverse => new(Yy / Determinant, -Xy / Determinant, Xx / Determinant);

    public double LeastEigenvalue => (Xx + Yy - double.Hypot(Xx - Yy, 2 * Xy)) / 2;

    private double Determinant => Xx * Yy - Xy * Xy;

    public (double X, double Y) Times(double x, double y) => (Xx * x + Xy * y, Xy * x + Yy * y);
}

internal enum Ending
{
    Summit,

    /// <summary>It ran to the end of its range, or out on to a plateau.</summary>
    Endless,
    Lost,
}

/// <summary>
/// Where Newton's method ends on a log-likelihood of two variables. A library's minimiser would not tell a summit from a
/// slope that flattens out for ever, and that is the difference between an estimate and none.
/// </summary>
/// <param name="Information">Minus the second derivatives.</param>
internal sealed record Climb(Ending Ending, double X, double Y, double Height, Matrix2 Information)
{
    private const double Nudge = 1e-4;
    private const double LongestStep = 3;
    private const double FlattestVariance = 2_500;

    /// <param name="range">Of x. If its ends are equal, only y moves.</param>
    /// <param name="enough">The last step is the one that promises less than this share of the height. It about squares the error.</param>
    public static Climb From(
        Func<double, double, double> height,
        double x,
        double y,
        (double Low, double High) range,
        double enough = 1e-12
    )
    {
        var (here, atEdge) = (height(x, y), 0);
        for (var round = 0; round < 300 && double.IsFinite(here); round++)
        {
            var (slopeX, slopeY, information) = Derivatives(height, x, y, here, range.Low < range.High);
            if (!double.IsFinite(slopeX + slopeY + information.Xx + information.Xy + information.Yy))
                return new Climb(round > 0 ? Ending.Endless : Ending.Lost, x, y, here, default);

            // Away from the summit the surface may curve the wrong way, and is then treated as more curved than it is.
            var lift = information.IsPositive ? 0 : -1.5 * information.LeastEigenvalue + 1e-9;
            var (stepX, stepY) = new Matrix2(information.Xx + lift, information.Xy, information.Yy + lift).Inverse.Times(
                slopeX,
                slopeY
            );
            var noise = 1e-13 * (1 + Math.Abs(here));
            if (stepX * slopeX + stepY * slopeY < enough * (1 + Math.Abs(here)))
            {
                var isSharp = information.IsPositive && information.Inverse is { Xx: < FlattestVariance, Yy: < FlattestVariance };
                return isSharp
                    ? new Climb(Ending.Summit, x + stepX, y + stepY, height(x + stepX, y + stepY), information)
                    : new Climb(Ending.Endless, x, y, here, default);
            }

            var share = Math.Min(1, LongestStep / double.Hypot(stepX, stepY));
            double there;
            while (!((there = height(Within(x + share * stepX), y + share * stepY)) > here - noise) && share > 1e-12)
                share /= 3;
            atEdge =
                Within(x + share * stepX) == x + share * stepX && (range.Low == range.High || (x > range.Low && x < range.High))
                    ? 0
                    : atEdge + 1;
            if (atEdge > 5 || !(there > here - noise))
                return new Climb(
                    atEdge > 0 || there == double.NegativeInfinity ? Ending.Endless : Ending.Lost,
                    x,
                    y,
                    here,
                    default
                );
            (x, y, here) = (Within(x + share * stepX), y + share * stepY, there);
        }
        return new Climb(Ending.Lost, x, y, here, default);

        double Within(double value) => Math.Clamp(value, range.Low, range.High);
    }

    private static (double SlopeX, double SlopeY, Matrix2 Information) Derivatives(
        Func<double, double, double> height,
        double x,
        double y,
        double here,
        bool isXFree
    )
    {
        var (slopeY, alongY) = Along(0, 1);
        if (!isXFree)
            return (0, slopeY, new Matrix2(1, 0, alongY));
        var ((slopeX, alongX), (_, alongBoth)) = (Along(1, 0), Along(1, 1));
        return (slopeX, slopeY, new Matrix2(alongX, (alongBoth - alongX - alongY) / 2, alongY));

        (double Slope, double Bend) Along(double dx, double dy)
        {
            var (ahead, behind) = (height(x + dx * Nudge, y + dy * Nudge) - here, height(x - dx * Nudge, y - dy * Nudge) - here);
            return ((ahead - behind) / (2 * Nudge), -(ahead + behind) / (Nudge * Nudge));
        }
    }
}
