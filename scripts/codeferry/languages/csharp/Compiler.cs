using System;
using System.Collections.Concurrent;
using System.IO;
using System.Linq;
#if !MCS
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
#endif

// The compiler, kept warm. It never runs what it compiles: each program gets a new runtime.
class Compiler {
    static void Main() {
        var replies = new StreamWriter(File.OpenWrite("/dev/fd/4")) { AutoFlush = true };
        replies.WriteLine("ready");
        foreach (var request in File.ReadLines("/dev/fd/3"))
            replies.WriteLine(Compile(request.Split('\t').Skip(2).ToArray()) ? 0 : 1);
    }

#if MCS
    static bool Compile(string[] words) => Mono.CSharp.CompilerCallableEntryPoint.InvokeCompiler(words, Console.Error);
#else
    // Reading the libraries anew would be most of the work.
    static readonly ConcurrentDictionary<string, MetadataReference> Libraries = new();

    static bool Compile(string[] words) {
        var given = CSharpCommandLineParser.Default.Parse(words, Environment.CurrentDirectory, null);
        var compilation = CSharpCompilation.Create(
            given.CompilationName,
            given.SourceFiles.Select(file => CSharpSyntaxTree.ParseText(File.ReadAllText(file.Path), given.ParseOptions, Path.GetFileName(file.Path))),
            given.MetadataReferences.Select(each => Libraries.GetOrAdd(each.Reference, path => MetadataReference.CreateFromFile(path))),
            given.CompilationOptions);
        using var output = File.Create(given.OutputFileName);
        // Like csc, it reports nothing else where the syntax is wrong.
        var errors = Errors(compilation.GetParseDiagnostics());
        if (errors == "") errors = Errors(compilation.Emit(output).Diagnostics);
        Console.Write(errors);
        return errors == "";
    }

    static string Errors(System.Collections.Generic.IEnumerable<Diagnostic> all) =>
        string.Concat(all.Where(each => each.Severity == DiagnosticSeverity.Error).Select(each => each + "\n"));
#endif
}
