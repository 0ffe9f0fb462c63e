using Lifetime.Tables.Reading;

namespace Lifetime.Tables.Records;

/// <summary>The columns that a table of life records may have.</summary>
internal static class Roles
{
    public static Role Lower { get; } =
        new("the last age at which it was sound", "--lower", "lower lowerbound lastsound", "left low");

    public static Role Upper { get; } =
        new("the first age at which it had failed", "--upper", "upper upperbound firstfailed", "right high");

    public static Role Entry { get; } =
        new("the age from which it was observed", "--entry", "entry entryage ageatentry entrytime truncation lefttruncation");

    public static Role Count { get; } =
        new(
            "how many records the row stands for",
            "--count",
            "count quantity qty frequency freq noofunits numberofunits numberinstate",
            "n"
        );

    public static Role Age { get; } =
        new(
            "the age",
            "--age",
            "age lifetime life servicelife failureage ageatfailure timetofailure 공용연수 사용연수",
            "time duration years hours months days t"
        );

    public static Role Failed { get; } =
        new(
            "whether it has failed",
            "--failed",
            "failed failure event isfailed hasfailed 파손여부",
            "status state flag outcome 상태"
        );

    public static Role Sound { get; } =
        new("whether it is still sound", "--sound", "sound censored suspended survived issound iscensored rightcensored");

    public static Role Asset { get; } =
        new(
            "the asset",
            "--asset",
            "asset assetid assetname bridge bridgeid bridgename structure structureid structurenumber 교량명 시설물명",
            "id name unit item"
        );

    public static Role Built { get; } =
        new(
            "when it was built",
            "--built",
            "built yearbuilt datebuilt builtyear builtdate buildyear builddate constructed constructionyear constructiondate yearofconstruction installed installdate installationdate 준공연도 준공년도 준공일"
        );

    public static Role Inspected { get; } =
        new(
            "the date of the inspection",
            "--inspected",
            "inspected inspectiondate dateinspected dateofinspection inspectionyear inspectedon 점검일 점검일자",
            "inspection date year"
        );

    public static Role Severity { get; } =
        new("the severity, where higher is worse", "--severity", "severity defectseverity damage conditionstate 심각도");

    public static Role Condition { get; } =
        new(
            "the condition, where lower is worse",
            "--condition",
            "condition conditionrating rating 상태등급 등급",
            "grade score"
        );

    public static Role Threshold { get; } = new("the grade that counts as failure", null, "threshold failurethreshold");

    public static Role Group { get; } = new("the groups", "--by", "");

    /// <summary>Those that an option can name, other than the groups.</summary>
    public static ImmutableArray<Role> Named { get; } =
    [Lower, Upper, Entry, Count, Age, Failed, Sound, Asset, Built, Inspected, Severity, Condition];
}
