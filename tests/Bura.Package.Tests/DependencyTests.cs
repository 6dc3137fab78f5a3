using System.IO.Compression;
using System.Xml.Linq;

namespace Bura.Package.Tests;

public class DependencyTests
{
    [PackageFact]
    public void APackageThatUsesTheRuntimesInternalsNeedsItsExactVersion()
    {
        using var scratch = new ScratchFolder();
        string[] options = ["--output", scratch.PathTo("feed"), "--artifacts-path", scratch.PathTo("artifacts"), "-p:Version=3.2.1"];

        // The test host's own MSBuild settings must not leak in.
        var environment = new Dictionary<string, string> { ["MSBuildSDKsPath"] = null, ["MSBuildExtensionsPath"] = null, ["MSBUILDDISABLENODEREUSE"] = "1" };
        ChildProcess.Run("dotnet", ["pack", "runtime/Bura.MathNet", .. options], environment: environment, timeoutSeconds: 900).EnsureSuccess();

        using var package = ZipFile.OpenRead(scratch.PathTo("feed/Bura.MathNet.3.2.1.nupkg"));
        var versions = XDocument.Load(package.GetEntry("Bura.MathNet.nuspec").Open()).Descendants()
            .Where(element => element.Name.LocalName == "dependency")
            .ToLookup(element => (string)element.Attribute("id"), element => (string)element.Attribute("version"));
        Assert.Equal("[3.2.1]", Assert.Single(versions["Bura.Runtime"].Distinct()));
        Assert.DoesNotContain("[", Assert.Single(versions["MathNet.Numerics"].Distinct()), StringComparison.Ordinal);
    }
}
