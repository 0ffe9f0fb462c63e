namespace Lifetime.Tables.Reading;

internal enum DecimalMark
{
    Auto,
    Point,
    Comma,
}

internal enum DateOrder
{
    Auto,
    Dmy,
    Mdy,
    Ymd,
}

/// <summary>What a user can say about a file that the file does not show.</summary>
/// <param name="Sheet">The name of a workbook's sheet.</param>
internal sealed record TableOptions(
    System.Text.Encoding? Encoding = null,
    DecimalMark Decimal = DecimalMark.Auto,
    DateOrder Dates = DateOrder.Auto,
    string? Sheet = null
);
