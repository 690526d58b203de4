# Java with Scala's jars. Scala's own launchers are slow, and Conda's need an active environment.
home=$(dirname "$(readlink -f "$(command -v scalac)")")/..
[ ! -d "$home/libexec/scala3" ] || { PATH=$home/bin:$PATH; home=$home/libexec/scala3; }
wanted='/(scala3?-(library|compiler|interfaces|asm)|tasty-core|compiler-interface)[^/]*\.jar$'
jars=$(find "$home" | grep -E "$wanted" | sort | paste -sd:)
case $jars in
    *scala3-compiler*) ;;
    *) echo "$home lacks the compiler of Scala 3." >&2; exit 1 ;;
esac
# An archive of classes that does not fit is passed over, and no program's output should say so.
archive=${CODEFERRY_PREPARED:-.}/classes.jsa
[ ! -f "$archive" ] || set -- -XX:SharedArchiveFile="$archive" -Xlog:disable "$@"
exec java -XX:+UseSerialGC -XX:-UsePerfData -cp "$jars:${CODEFERRY_PREPARED:-.}:." "$@"
