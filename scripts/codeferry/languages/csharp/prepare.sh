# Leaves a `runtime`, the compiler `csc.dll` that runs on it, and the compiler's options.
# The SDK's own commands, which have telemetry, are never run.
home() { dirname "$(readlink -f "$(command -v "$1")")"; }
newest() { ls -dv "$@" | tail -n 1; }
compile() { ./runtime csc.dll -noconfig @translation.rsp "$@"; }

mono=$(home mono)/../lib/mono/4.5
for name in mscorlib System System.Core System.Data System.Numerics System.Xml Microsoft.CSharp; do
    [ ! -f "$mono/$name.dll" ] || echo "-r:\"$mono/$name.dll\""
done >program.rsp

dotnet=$(home dotnet)
roslyn=$(newest "$dotnet"/sdk/*/Roslyn/bincore)
if dotnet exec "$roslyn/csc.dll" -version; then
    ln -s "$dotnet/dotnet" runtime
    ln -s "$roslyn"/*.dll .
    for name in Compiler Driver; do cp "$roslyn/csc.runtimeconfig.json" $name.runtimeconfig.json; done
    printf -- '-r:"%s"\n' "$(newest "$dotnet"/shared/Microsoft.NETCore.App/*)"/*.dll >translation.rsp
    # MultiPL-E has the Roslyn of Mono 6.12, which ends at C# 9.
    echo -langversion:9 >>program.rsp
    compile -r:Microsoft.CodeAnalysis.dll -r:Microsoft.CodeAnalysis.CSharp.dll -out:Compiler.exe "$CODEFERRY_LANGUAGE/Compiler.cs"
    : >score_remark  # The one in language.yaml is about mcs.
else
    ln -s "$(command -v mono)" runtime
    ln -s "$mono/mcs.exe" . && ln -s mcs.exe csc.dll
    cp program.rsp translation.rsp
    compile -d:MCS -r:mcs.exe -out:Compiler.exe "$CODEFERRY_LANGUAGE/Compiler.cs"
fi
compile -optimize -out:Driver.exe "$CODEFERRY_LANGUAGE/Driver.cs"
