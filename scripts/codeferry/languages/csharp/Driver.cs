using System;
using System.Collections;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;

// Calls by reflection, so the method may be in any class, static or not.
class Driver {
    const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static
        | BindingFlags.Instance | BindingFlags.DeclaredOnly;

    static void Main() {
        var assembly = Assembly.LoadFrom("Translation.dll");
        var generated = assembly.GetType("CodeferryCalls");
        var calls = (object[][])generated.GetField("Arguments").GetValue(null);
        var method = Find(assembly, (string)generated.GetField("Name").GetValue(null), calls[0]);
        var instance = method.IsStatic ? null : Activator.CreateInstance(method.DeclaringType, true);
        var report = new StreamWriter("report") { AutoFlush = true };
        report.Write("ready\n");
        foreach (var given in calls) {
            long started = DateTime.UtcNow.Ticks;
            string word = "value ", payload;
            try {
                var arguments = method.GetParameters()
                    .Select((each, at) => at < given.Length ? Fit(given[at], each.ParameterType) : Type.Missing).ToArray();
                var before = Array.ConvertAll(arguments, each => Encode(each, 0));
                payload = Encode(method.Invoke(instance, arguments), 0);
                for (int at = 0; at < given.Length; at++) {
                    string now = Encode(arguments[at], 0);
                    if (now != before[at]) payload += " !" + at + " " + now;
                }
            } catch (Exception error) {
                error = error.InnerException ?? error;
                word = "error ";
                payload = Hex(error.GetType().Name + ": " + error.Message);
            }
            report.Write(word + (DateTime.UtcNow.Ticks - started) + "e-7 " + payload + "\n");
        }
        Environment.Exit(0);
    }

    // `name` is `Method` or `Class.Method`. Of several, one that takes these arguments, and then one of `Solution`.
    static MethodInfo Find(Assembly assembly, string name, object[] arguments) {
        var named = assembly.GetTypes().SelectMany(owner => owner.GetMethods(Declared))
            .Where(method => name == method.Name || name == method.DeclaringType.Name + "." + method.Name);
        return named.Where(method => method.GetParameters().Length >= arguments.Length)
            .OrderByDescending(method => Score(method, arguments)).FirstOrDefault()
            ?? throw new MissingMethodException(name + " is not defined");
    }

    static int Score(MethodInfo method, object[] arguments) {
        var parameters = method.GetParameters();
        int fitting = arguments.Where((each, at) => parameters[at].ParameterType.IsInstanceOfType(each)).Count();
        return 4 * fitting - 2 * parameters.Length + (method.DeclaringType.Name == "Solution" ? 1 : 0);
    }

    // BabelCode's signatures have `decimal` for `double`, at any depth. Others have value tuples.
    static object Fit(object value, Type wanted) {
        if (value == null || wanted.IsInstanceOfType(value)) return value;
        if (value is ValueType) return Convert.ChangeType(value, Nullable.GetUnderlyingType(wanted) ?? wanted);
        var parts = wanted.GetGenericArguments();
        if (parts.Length == 0) return value;
        if (value is ITuple tuple) return Activator.CreateInstance(wanted, parts.Select((part, at) => Fit(tuple[at], part)).ToArray());
        var copy = Activator.CreateInstance(wanted);
        if (value is IDictionary map)
            foreach (DictionaryEntry pair in map) ((IDictionary)copy).Add(Fit(pair.Key, parts[0]), Fit(pair.Value, parts[1]));
        else
            foreach (var item in (IEnumerable)value) wanted.GetMethod("Add").Invoke(copy, new[] { Fit(item, parts[0]) });
        return copy;
    }

    static string Encode(object value, int depth) {
        if (value == null) return "n";
        if (value is bool truth) return truth ? "t" : "f";
        if (value is string || value is char) return "s" + Hex(value.ToString());
        if (value is double || value is float || value is decimal)
            return "d" + Convert.ToDouble(value).ToString("G17", NumberFormatInfo.InvariantInfo);
        if (value.GetType().IsPrimitive || value.GetType().FullName == "System.Numerics.BigInteger") return "i" + value;
        if (depth > 20) return "?";
        var items = new ArrayList();
        string brackets = "[]";
        if (value is IDictionary map) {
            brackets = "{}";
            foreach (DictionaryEntry pair in map) items.AddRange(new[] { pair.Key, pair.Value });
        } else if (value is ITuple tuple) {
            for (int at = 0; at < tuple.Length; at++) items.Add(tuple[at]);
        } else if (value is IEnumerable sequence) {
            if (value.GetType().Name.EndsWith("Set`1", StringComparison.Ordinal)) brackets = "<>";
            foreach (var item in sequence) items.Add(item);
        } else return "?";
        return brackets[0] + " " + string.Concat(items.ToArray().Select(item => Encode(item, depth + 1) + " ")) + brackets[1];
    }

    static string Hex(string text) => BitConverter.ToString(Encoding.UTF8.GetBytes(text)).Replace("-", "");
}
