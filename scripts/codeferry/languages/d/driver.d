// Every job instantiates these templates, so they use C's library, which has none of its own.
module driver;

import core.stdc.stdio, core.sys.posix.setjmp, core.sys.posix.signal;

// A Nullable, a BigInt and a Tuple are known by a member, which saves importing their modules.
string encode(T)(T value)
{
    string items, text, members;
    static if (is(T == typeof(null))) return "n";
    else static if (is(T : string)) return "s" ~ hexadecimal(value);
    else static if (isCharacter!T) return encode(text ~= value);
    else static if (is(T : bool)) return value ? "t" : "f";
    else static if (is(T : long)) return printed(value < 0 ? "i%ld" : "i%lu", long(value));
    else static if (is(T : real)) return printed("d%.17g", double(value));
    else static if (is(typeof(value.isNull))) return value.isNull ? "n" : encode(value.get);
    else static if (is(typeof(value.uintLength))) return "i" ~ imported!"std.conv".text(value);
    else static if (is(typeof(value.expand)))
    {
        foreach (item; value.expand) items ~= encode(item) ~ " ";
        return "[ " ~ items ~ "]";
    }
    else static if (__traits(isAssociativeArray, T))
    {
        enum maybeSet = is(typeof(value.values[0]) : bool);
        foreach (key, item; value) items ~= encode(key) ~ " " ~ encode(item) ~ " ";
        static if (maybeSet) foreach (key, item; value) members ~= item ? encode(key) ~ " " : "";
        return maybeSet ? "/ { " ~ items ~ "} < " ~ members ~ "> \\" : "{ " ~ items ~ "}";
    }
    else static if (is(typeof({ foreach (item; value) return item; assert(false); }()) Item))
    {
        foreach (item; value)
        {
            items ~= encode(item) ~ " ";
            static if (isCharacter!Item) text ~= item;
        }
        return isCharacter!Item ? "/ " ~ encode(text) ~ " [ " ~ items ~ "] \\" : "[ " ~ items ~ "]";
    }
    else return "?";
}

enum isCharacter(T) = is(immutable T == immutable char) || is(immutable T == immutable dchar);

string printed(T)(const char* format, T number)
{
    char[32] word;
    return word[0 .. snprintf(word.ptr, word.length, format, number)].idup;
}

string hexadecimal(string text)
{
    string digits;
    foreach (unit; text) digits ~= printed("%02x", unit);
    return digits;
}

// The generated module defines these two.
extern (C) string codeferry_call(size_t index);
extern (C) extern __gshared size_t codeferry_count;

private __gshared jmp_buf recovery;

private string[2] outcome(size_t index)
{
    // These signals must not hide the other tests.
    sigaction_t action = {sa_handler: caught => longjmp(recovery, caught), sa_flags: SA_NODEFER};
    foreach (number; [SIGFPE, SIGSEGV]) sigaction(number, &action, null);
    if (const caught = setjmp(recovery))
        return ["error", hexadecimal(caught == SIGFPE ? "division by zero" : "segmentation fault")];
    try return ["value", codeferry_call(index)];
    catch (Throwable error) return ["error", hexadecimal(error.msg)];
}

// The linker starts this in place of `main`, since the translation may have one.
extern (C) void __wrap_main()
{
    import core.runtime : rt_init;
    import core.stdc.stdlib : _Exit;
    import core.stdc.time : clock;

    if (!rt_init()) _Exit(1);
    auto report = fopen("report", "w");
    fputs("ready\n", report);
    foreach (index; 0 .. codeferry_count)
    {
        fflush(report);
        const started = clock();
        const result = outcome(index);
        const line = result[0] ~ printed(" %lde-6 ", clock() - started) ~ result[1] ~ "\n";
        fwrite(line.ptr, 1, line.length, report);
    }
    fclose(report);
    _Exit(0); // Threads that the translation left would keep it alive.
}
