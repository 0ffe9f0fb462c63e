using System.Numerics;

namespace Lifetime.Runtime.Numerics;

/// <summary>Geometry of points in standard normal space.</summary>
internal static class Vectors
{
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    public static double Norm(ReadOnlySpan<double> a) => Math.Sqrt(Dot(a, a));

    public static double SquaredDistance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
            sum += (a[i] - b[i]) * (a[i] - b[i]);
        return sum;
    }

    public static double[] Scaled(ReadOnlySpan<double> a, double factor)
    {
        var scaled = new double[a.Length];
        AddTo(scaled, factor, a);
        return scaled;
    }

    /// <summary>Adds a multiple of one vector to another.</summary>
    public static void AddTo(Span<double> sum, double factor, ReadOnlySpan<double> a)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= a.Length; i += Vector<double>.Count)
            (new Vector<double>(sum[i..]) + factor * new Vector<double>(a[i..])).CopyTo(sum[i..]);
        for (; i < a.Length; i++)
            sum[i] += factor * a[i];
    }

    /// <summary>A point on one axis.</summary>
    public static double[] OnAxis(int dimensions, int axis, double distance)
    {
        var point = new double[dimensions];
        point[axis] = distance;
        return point;
    }
}
