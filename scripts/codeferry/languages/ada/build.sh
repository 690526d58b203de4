# With -r, messages point into translation.adb. Those of the other tools only repeat the compiler's.
{
    gnatchop -q -r translation.adb &&
        gnatmake -q -gnat2022 -gnata -gnatws -gnatm2 -aI"$1" -aL"$1" calls
} >said 2>&1 && exit
grep -Ev '^(\S*gnatmake\S*|fatal error):|^compilation abandoned|: (parse errors|chop may)' said >&2
exit 1
