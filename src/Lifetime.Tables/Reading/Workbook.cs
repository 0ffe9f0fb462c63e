using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml.Linq;
using Lifetime.Lang.Text;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;

namespace Lifetime.Tables.Reading;

/// <summary>Turns each visible sheet of an .xlsx file into CSV with a line for each row, so that one reader serves for both.</summary>
internal static class Workbook
{
    private const int MostRows = 1 << 20;
    private const int DaysFrom1900To1904 = 1462;

    public static List<TableFile> Sheets(byte[] bytes, Location start)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(bytes));
            if (archive.Entries.Sum(entry => (double)entry.Length) > TableFile.MostBytes)
                throw TableFile.TooLarge(start);
            using var book = archive.GetEntry("xl/workbook.xml")!.Open();
            var shift = XDocument.Load(book).Descendants().Any(part => part.Attribute("date1904")?.Value is "1" or "true")
                ? DaysFrom1900To1904
                : 0;
            return
            [
                .. new MemoryStream(bytes)
                    .GetSheetInformations()
                    .Where(sheet => sheet.State == SheetState.Visible)
                    .Select(sheet => new TableFile(
                        new SourceFile(start.File.Path, Csv(bytes, sheet.Name, shift, start)),
                        sheet.Name,
                        null
                    )),
            ];
        }
        // The library lets through whatever a damaged workbook provokes.
        catch (Exception exception) when (exception is not (TableException or OutOfMemoryException))
        {
            throw TableException.Unreadable(
                start,
                "this is not an Excel workbook, or it is damaged",
                "Save the table as CSV or as a plain .xlsx."
            );
        }
    }

    private static string Csv(byte[] bytes, string sheet, int shift, Location start)
    {
        var (text, rows) = (new StringBuilder(), 0);
        var configuration = new OpenXmlConfiguration { EnableSharedStringCache = false, EnableConvertByteArray = false };
        foreach (
            var row in new MemoryStream(bytes)
                .Query(false, sheet, ExcelType.XLSX, "A1", configuration)
                .Cast<IDictionary<string, object?>>()
        )
        {
            if (text.Length > TableFile.MostBytes / 2 || ++rows > MostRows)
                throw TableFile.TooLarge(start);
            text.AppendJoin(',', row.Values.Select(value => Cell(value, shift))).Append('\n');
        }
        return text.ToString();
    }

    private static string Cell(object? value, int shift) =>
        value switch
        {
            DateTime date => date.AddDays(shift).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            string text when text.ReplaceLineEndings(" ") is var line => line.AsSpan().ContainsAny(',', '"')
                ? $"\"{line.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
                : line,
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
