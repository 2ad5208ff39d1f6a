// "Prove with Cinch", on each error of the verifier. It runs `cinch` once the user has chosen it.
using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.IO;
using System.Linq;
using System.Text;
using Microsoft.Dafny;
using Microsoft.Dafny.LanguageServer.Plugins;
using Range = OmniSharp.Extensions.LanguageServer.Protocol.Models.Range;

namespace Cinch;

internal class QuickFix : DafnyCodeActionProvider {
  public override IEnumerable<DafnyCodeAction> GetDafnyCodeActions(IDafnyCodeActionInput input, Range selection) {
    var uri = input.Uri.ToUri();
    var failsHere = input.Diagnostics.Any(found =>
      found.Uri == uri && found.Diagnostic.Source == nameof(MessageSource.Verifier) &&
      found.Diagnostic.Range.Start.Line <= selection.End.Line && selection.Start.Line <= found.Diagnostic.Range.End.Line);
    if (!failsHere || input.Program is not Program program) return [];
    var shown = new StringBuilder();
    for (var token = program.GetFirstTokenForUri(uri); token != null; token = token.Next) {
      shown.Append(token.LeadingTrivia).Append(token.val).Append(token.TrailingTrivia);
    }
    return [new Prove(uri.LocalPath, shown.ToString())];
  }

  /// Cinch reads the saved file, so there are no edits while the editor shows another text.
  private class Prove(string path, string shown)
    : DafnyCodeAction(IsSaved(path, shown) ? "Prove with Cinch" : "Prove with Cinch (save the file first)") {
    private static bool IsSaved(string path, string shown) =>
      File.Exists(path) && File.ReadAllText(path).Trim() == shown.Trim();

    public override IEnumerable<DafnyCodeActionEdit> GetEdits() {
      if (!IsSaved(path, shown)) return [];
      var folder = Directory.CreateTempSubdirectory("cinch");
      try {
        var copy = Path.Combine(folder.FullName, "proved.dfy");
        var cinch = Environment.GetEnvironmentVariable("CINCH") ?? "cinch";
        var start = new ProcessStartInfo(cinch, ["prove", "--output", copy, path]) {
          RedirectStandardInput = true,
          RedirectStandardOutput = true
        };
        using var process = Process.Start(start)!;
        process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (!File.Exists(copy)) return [];
        var lines = File.ReadAllText(path).Split('\n');
        var whole = new DafnyRange(new DafnyPosition(0, 0), new DafnyPosition(lines.Length - 1, lines[^1].Length));
        return [new DafnyCodeActionEdit(whole, File.ReadAllText(copy))];
      } finally {
        folder.Delete(true);
      }
    }
  }
}
