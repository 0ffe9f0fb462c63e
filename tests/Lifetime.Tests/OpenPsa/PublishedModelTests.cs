using Lifetime.Tests.Support;

namespace Lifetime.Tests.OpenPsa;

/// <summary>Against the six digits that SCRAM 0.16.2 gives.</summary>
public class PublishedModelTests
{
    [OutsideDataFact]
    public void TheSmallModelsMatchAsXmlAsImportedAndAsCompiled() => Assert.All(OutsideData.Rows("open-psa/expected.tsv"), row =>
        {
            using var folder = new ScratchFolder();
            var files = Array.ConvertAll(row[0].Split(' '), file => Path.Combine(OutsideData.Folder, "open-psa", file));
            string[] options = ["--system", row[2], "--at", row[1] == "n/a" ? "1" : row[1], "--format", "json"];
            var direct = Run.Of(["eval", .. files, .. options]);
            Expect.Digits(row[3], direct.Result.Items("points")[0].Number("failure"));

            Run.Of(["import", .. files, "-o", folder.PathOf("model.lft")]);
            Assert.Equal(direct.Output, Run.Of(["eval", folder.PathOf("model.lft"), .. options]).Output);
            Run.Of(["compile", .. files, "-o", folder.PathOf("Tree.dll")]);
            Assert.Equal(direct.Output, Run.Of(["eval", folder.PathOf("Tree.dll"), .. options]).Output);
        });

    // The two that are left out are for the benchmarks.
    [OutsideDataFact]
    public void TheAraliaTreesMatch() =>
        Assert.All(OutsideData.Rows("aralia/expected.tsv").Where(row => row[0] is not ("das9701" or "nus9601")), row =>
            Expect.Digits(
                row[3],
                Run.Of("eval", Path.Combine(OutsideData.Folder, "aralia", row[0] + ".xml"), "--at", "1", "--format", "json")
                    .Result.Items("points")[0]
                    .Number("failure")
            )
        );
}
