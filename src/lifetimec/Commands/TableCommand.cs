using System.CommandLine;
using System.Text;
using Lifetime.Cli.Host;
using Lifetime.Lang;
using Lifetime.Network.Histories;
using Lifetime.Tables.Reading;
using Lifetime.Text;

namespace Lifetime.Cli.Commands;

/// <summary>A command that reads a table.</summary>
internal abstract class TableCommand(string name, string description, params ImmutableArray<string> examples)
    : ToolCommand(name, description, examples)
{
    public sealed override Exit Run(ParseResult parsed, Terminal terminal)
    {
        try
        {
            return Read(parsed, terminal);
        }
        catch (TableException exception)
        {
            terminal.Report([exception.Diagnostic]);
            return Exit.BadModel;
        }
        catch (TemplateException exception)
        {
            terminal.Report(exception.Diagnostics);
            return ExitFor(exception.Diagnostics);
        }
    }

    protected abstract Exit Read(ParseResult parsed, Terminal terminal);

    /// <summary>The covariates that <c>--by</c> lists, for laws of whole bridges.</summary>
    protected static List<Covariate> CovariatesNamed(string? list) =>
        list is null ? [.. Covariate.All]
        : list == "none" ? []
        :
        [
            .. list.Split(',', StringSplitOptions.TrimEntries)
                .Select(name =>
                    Covariate.All.FirstOrDefault(covariate => covariate.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                    ?? throw ExitException.Usage(
                        $"'{name}' is not something that the laws of bridges can vary with",
                        $"Choose among {Spelling.Join(Covariate.All.Select(covariate => covariate.Name))}; or write none."
                    )
                )
                .Distinct(),
        ];

    /// <summary>Adds the options that say what a file cannot.</summary>
    protected Func<ParseResult, TableOptions> AddTableOptions(bool hasDates)
    {
        var encoding = AddText(
            "--encoding",
            "NAME",
            "The code page of a text file, such as cp949. [default: UTF-8, UTF-16 or Windows-1252]"
        );
        var mark = AddChoice<DecimalMark>("--decimal", "The decimal mark, if the numbers do not show it.");
        var dates = hasDates
            ? AddChoice<DateOrder>("--dates", "The order of day, month and year, if the dates do not show it.")
            : _ => DateOrder.Auto;
        var sheet = AddText("--sheet", "NAME", "The sheet of a workbook. [default: the one with the columns]");
        return parsed => new TableOptions(
            encoding(parsed) is { } name ? EncodingNamed(name) : null,
            mark(parsed),
            dates(parsed),
            sheet(parsed)
        );
    }

    private static Encoding EncodingNamed(string name) =>
        Decoding.Named(name)
        ?? throw ExitException.Usage(
            $"'{name}' is not an encoding",
            "Give a name or a code page, such as cp949, shift_jis or windows-1250."
        );
}
