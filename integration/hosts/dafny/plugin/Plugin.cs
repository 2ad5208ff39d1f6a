// What Dafny loads with `--plugin`. Its argument chooses one of three jobs, and none decides anything.
//   export FILE   writes the resolved program to FILE
//   serve         runs Dafny's own command line again and again, which spares it the start
//   (none)        offers "Prove with Cinch" in the language server
using System;
using System.IO;
using System.Text.Json;
using Microsoft.Dafny;
using Microsoft.Dafny.LanguageServer.Plugins;
using Rewriter = Microsoft.Dafny.Plugins.Rewriter;

namespace Cinch;

public class Configuration : PluginConfiguration {
  private string? exportPath;

  public override void ParseArguments(string[] args) {
    if (args is ["export", var path]) exportPath = Uri.UnescapeDataString(path);
    if (args is ["serve"]) Serve();
  }

  public override Rewriter[] GetRewriters(ErrorReporter reporter) =>
    exportPath == null ? [] : [new ExportAfterResolution(reporter, exportPath)];

  public override DafnyCodeActionProvider[] GetDafnyCodeActionProviders() => [new QuickFix()];

  /// Each line of input is a list of arguments, and gets one line with the status and the output.
  private static void Serve() {
    while (Console.ReadLine() is { } line) {
      var output = new StringWriter();
      var shared = TextWriter.Synchronized(output);
      var words = JsonSerializer.Deserialize<string[]>(line)!;
      var status = DafnyBackwardsCompatibleCli.MainWithWriters(shared, shared, TextReader.Null, words).Result;
      Console.WriteLine(JsonSerializer.Serialize(new { status, output = output.ToString() }));
    }
    Environment.Exit(0);
  }
}

internal class ExportAfterResolution(ErrorReporter reporter, string path) : Rewriter(reporter) {
  public override void PostResolve(Program program) {
    var options = new JsonSerializerOptions { MaxDepth = 4000 };
    File.WriteAllText(path, JsonSerializer.Serialize(new Exporter(program.Options).Export(program), options));
  }
}
