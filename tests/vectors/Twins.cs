// The C# side of each row of docs/dotnet.md. `peer --types Twins.cs vectors` writes twins.jsonl.
using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.Collections.Specialized;
using System.Globalization;
using System.Net;
using System.Numerics;

namespace Fixtures;

/// A member whose type is a generic argument.
[GenerateSerializer] public sealed class Of<T> { [Id(0)] public T It = default!; }

[GenerateSerializer] public struct Point { [Id(0)] public int X; [Id(3)] public int Y; }
[GenerateSerializer] public class Root;
[GenerateSerializer] public class Middle : Root { [Id(0)] public int A; }
[GenerateSerializer] public sealed class Leaf : Middle { [Id(0)] public int B; }
[SerializerTransparent] public abstract class Unseen;
[GenerateSerializer] public sealed class Seen : Unseen { [Id(0)] public int It; }
[GenerateSerializer] public record Person(string Name, int Age);
[GenerateSerializer] public record struct Money(string Name, int Age);
[GenerateSerializer] public record Numbered([Id(3)] string Name, [Id(5)] int Age);
[GenerateSerializer] public record Mixed(string Name, [property: Id(0)] int Age) { [Id(1)] public int Height { get; init; } }
[GenerateSerializer] public record BodyOnly { [Id(0)] public int Age { get; init; } }
[GenerateSerializer] public record Upper(int X);
[GenerateSerializer] public record Lower(int X, int Y) : Upper(X);
[GenerateSerializer(IncludePrimaryConstructorParameters = false)] public record Flat([property: Id(0)] string Name, [property: Id(1)] int Age);
[GenerateSerializer, OmitDefaultMemberValues] public sealed class Frugal { [Id(0)] public int A; [Id(1)] public string? B; [Id(2)] public int C; }
[GenerateSerializer] public sealed class Initial { [Id(0)] public int It; [Id(1)] public int Retries = 3; }

[GenerateSerializer(GenerateFieldIds = GenerateFieldIds.PublicProperties)]
public sealed class Hashed { public string Name { get; set; } = ""; public int Age { get; set; } }

[GenerateSerializer(GenerateFieldIds = GenerateFieldIds.PublicProperties)]
public sealed class HashedOddly { public Dictionary<string, int?>? _URL { get; set; } public Point[]? Énds { get; set; } }

public readonly record struct Celsius(double Degrees);
[GenerateSerializer] public struct CelsiusSurrogate { [Id(0)] public int Tenths; }

[RegisterConverter]
public sealed class CelsiusConverter : IConverter<Celsius, CelsiusSurrogate>
{
    public Celsius ConvertFromSurrogate(in CelsiusSurrogate surrogate) => new(surrogate.Tenths / 10.0);
    public CelsiusSurrogate ConvertToSurrogate(in Celsius value) => new() { Tenths = (int)Math.Round(value.Degrees * 10) };
}

[GenerateSerializer] public enum Color { Red, Blue = 2 }
public enum Unmarked { Red, Blue = 2 }
[GenerateSerializer] public enum Small : byte { Low = 1, High = 200 }
[GenerateSerializer] public enum Signed { Below = -1 }
[GenerateSerializer, Flags] public enum Access { Read = 1, Write = 4 }

public interface IPet;
[GenerateSerializer, Alias("cat")] public class Cat : IPet { [Id(0)] public int Lives; }
[GenerateSerializer, Alias("dog")] public sealed class Dog : IPet { [Id(0)] public int Tricks; }
[GenerateSerializer, Id(200)] public sealed class Fish : IPet { [Id(0)] public int Fins; }
[GenerateSerializer] public sealed class Lion : Cat { [Id(0)] public int Mane; }
[GenerateSerializer] public sealed class Folder { [Id(0)] public Folder? Parent; [Id(1)] public List<Folder> Children = []; }

[GenerateSerializer] public sealed class Bytes { [Id(0)] public Memory<byte> A; [Id(1)] public ReadOnlyMemory<byte> B; }
[GenerateSerializer] public sealed class Numbers : List<int> { [Id(0)] public int Tag; }
[GenerateSerializer] public sealed class Refusal(string message) : Exception(message) { [Id(0)] public int Code; }
[AsJson] public sealed record Forecast(string City, int Degrees);

[GenerateSerializer] public sealed class Descending : IComparer<int> { public int Compare(int a, int b) => b.CompareTo(a); }

[GenerateSerializer]
public sealed class Modulo : IEqualityComparer<int>
{
    [Id(0)] public int By = 10;
    public bool Equals(int a, int b) => a % By == b % By;
    public int GetHashCode(int a) => a % By;
}

/// A twin that knows only `Items` writes it without its type name, which shifts every later number.
[GenerateSerializer]
public sealed class Shifted<T>
{
    [Id(0)] public IList<int> Items = new List<int> { 1 };
    [Id(1)] public object P = new Cat();
    [Id(2)] public object Q = new Dog();
    [Id(3)] public T Kind = default!;
}

/// With 24 and a small number, these have the bytes of a `Type`.
[GenerateSerializer] public class LikeType { [Id(0)] public byte A = 24; [Id(2)] public uint B = 2; }
[GenerateSerializer] public struct LikeTypeStruct { [Id(0)] public int A; [Id(2)] public uint B; }
[GenerateSerializer, OmitDefaultMemberValues] public sealed class LikeTypeSparse { [Id(0)] public byte A; [Id(1)] public string? M; [Id(2)] public uint B; [Id(3)] public uint C; }

public static class Twins
{
    static Of<T> Of<T>(T it) => new() { It = it };

    static Shifted<T> Shifted<T>(T kind) => new() { Kind = kind };

    public static void Add(Vectors v)
    {
        v.Group = "declarations";
        v.Loose("struct", new Point { X = 1, Y = 2 });
        v.Loose("generic", Of("a"));
        v.Loose("subclass", new Leaf { A = 1, B = 2 });
        v.Loose("transparent base", new Seen { It = 1 });
        v.Loose("record", new Person("n", 1));
        v.Loose("record struct", new Money("n", 1));
        v.Loose("ids on parameters", new Numbered("n", 1));
        v.Loose("ids on properties", new Mixed("n", 1) { Height = 2 });
        v.Loose("record without parameters", new BodyOnly { Age = 1 });
        v.Loose("derived record", new Lower(1, 2));
        v.Loose("parameters excluded", new Flat("n", 1));
        v.Loose("generated ids", new Hashed { Name = "n", Age = 1 });
        v.Loose("generated ids of odd properties", new HashedOddly());
        v.Loose("omitted defaults", new Frugal { B = "", C = 1 });
        v.Cross<Of<int>, Initial>("initial value", Of(1));
        v.Loose("surrogate", new Celsius(21.5));
        v.Loose("enum", Color.Blue);
        v.Loose("enum without the attribute", Unmarked.Blue);
        v.Loose("byte enum", Small.High);
        v.Loose("negative enum", Signed.Below);
        v.Loose("flags", Access.Read | Access.Write);

        v.Group = "values";
        var time = new DateTime(2024, 2, 29, 13, 14, 15);
        v.Loose("simple", (true, 'é', "text"));
        v.Loose("half a surrogate pair", '\uD83E');
        v.Loose("signed", (sbyte.MinValue, short.MinValue, int.MinValue, long.MinValue, Int128.MinValue));
        v.Loose("unsigned", (byte.MaxValue, ushort.MaxValue, uint.MaxValue, ulong.MaxValue, UInt128.MaxValue));
        v.Loose("floats", ((Half)1.5, float.MaxValue, -0.1, -19.990m));
        v.Cross<double, float>("largest float", float.MaxValue);
        v.Cross<double, float>("beyond the largest float", Math.BitIncrement((double)float.MaxValue));
        v.Cross<double, float>("beyond the smallest float", float.MinValue * (1 + 1e-9));
        v.Loose("nullable", ((int?)null, (int?)1, (string?)null));
        v.Loose("null", Of<string?>(null));
        v.Loose("bytes", new byte[] { 1, 200 });
        v.Loose("memory members", new Bytes { A = new byte[] { 1 }, B = new byte[] { 2 } });
        v.Loose("Guid", Guid.Parse("00112233-4455-6677-8899-aabbccddeeff"));
        v.Loose("span and UTC time", (TimeSpan.FromSeconds(90), DateTime.UnixEpoch.AddSeconds(5)));
        v.Loose("other times", (time, new DateTimeOffset(time, TimeSpan.FromHours(2)), DateOnly.FromDateTime(time), TimeOnly.FromDateTime(time), TimeSpan.FromSeconds(-1)));
        v.Loose("time with no zone", DateTime.SpecifyKind(DateTime.UnixEpoch, DateTimeKind.Unspecified));
        v.Loose("local time", DateTime.SpecifyKind(time, DateTimeKind.Local));
        v.Loose("addresses", (IPAddress.IPv6Loopback, new IPEndPoint(IPAddress.Loopback, 80)));
        v.Loose("tuples", (Tuple.Create(1, 2), default(ValueTuple)));
        v.Loose("KeyValuePair", KeyValuePair.Create("n", 1));
        v.Loose("Uri", new Uri("a/b?c", UriKind.Relative));
        v.Loose("CultureInfo", (CultureInfo.InvariantCulture, CultureInfo.InvariantCulture.CompareInfo));
        v.Loose("Version", new Version(1, 2));
        v.Loose("BigInteger", new BigInteger(-129));
        v.Loose("BitArray", new BitArray([true, false, true]));
        v.Loose("NameValueCollection", new NameValueCollection { { "a", "1" }, { "a", "2" }, { null, "n" } });
        v.Loose("BitVector32", new BitVector32(5));
        v.Loose("GrainId", Orleans.Runtime.GrainId.Create("cart", "c-1"));

        var text = "shared";
        Exception[] exceptions = [new InvalidOperationException(text, new TimeoutException("inner")), new AggregateException("all", new TimeoutException("one")), new Refusal("no") { Code = 1 }];
        v.Loose("exceptions", exceptions);
        v.Loose("exceptions before references", Shifted((exceptions, text, "again", "again")));

        v.Group = "types";
        v.Loose("Type", Shifted(typeof(Cat)));
        v.Loose("Type with the last number", Shifted(typeof(Dog)));
        v.Loose("Type whose name is dropped", Shifted(typeof(List<int>)));
        v.Loose("Type as object", Shifted<object>(typeof(Cat)));
        v.Loose("Types of every form", Shifted(new[] { typeof(int), typeof(Cat), typeof(Lion), typeof(Cat), typeof(Fish), typeof(List<int>) }));
        v.Loose("Types as keys", Shifted(new Dictionary<Type, object> { [typeof(List<int>)] = new Lion(), [typeof(Lion)] = typeof(Dog) }));
        v.Loose("class like a Type", Shifted(new LikeType()));
        v.Loose("struct like a Type", Shifted(new LikeTypeStruct { A = 12, B = 2 }));
        v.Loose("sparse class like a Type", Shifted(new LikeTypeSparse { A = 24, B = 1 }));

        v.Group = "collections";
        int[] numbers = [10, 20, 30];
        byte[] bytes = [1, 200];
        var counts = new Dictionary<string, int> { ["a"] = 1 };
        v.Loose("lists", (numbers, numbers.ToList(), new Collection<int>([.. numbers]), new Queue<int>(numbers), new Stack<int>(numbers)));
        v.Loose("segments", (new ArraySegment<int>(numbers, 0, 1), numbers.AsMemory(0, 2), (ReadOnlyMemory<int>)numbers.AsMemory(1)));
        v.Loose("empty Memory", Of(Memory<int>.Empty));
        v.Loose("List of bytes", Of(bytes.ToList()));
        v.Loose("ArraySegment of bytes", Of(new ArraySegment<byte>(bytes)));
        v.Loose("List of bytes as object", Of<object>(bytes.ToList()));
        v.Loose("byte array as object", Of<object>(bytes));
        v.Loose("bytes and their segment", (bytes, new ArraySegment<byte>(bytes)));
        v.Loose("segment and its bytes", (new ArraySegment<byte>(bytes), bytes));
        v.Loose("bytes and their segment as object", (bytes, (object)new ArraySegment<byte>(bytes)));
        v.Loose("segment and its bytes as objects", ((object)new ArraySegment<byte>(bytes), (object)bytes));
        v.Loose("segment and its numbers as objects", ((object)new ArraySegment<int>(numbers), (object)numbers));
        v.Loose("generic Memory of bytes", Of(bytes.AsMemory()));
        v.Loose("HashSet", numbers.ToHashSet());
        v.Loose("Dictionary", counts);
        v.Loose("wrapped lists", (numbers.ToImmutableArray(), numbers.ToImmutableList(), ImmutableQueue.Create(numbers), ImmutableStack.Create(numbers), numbers.ToList().AsReadOnly(), new ConcurrentQueue<int>(numbers)));
        v.Loose("empty ImmutableArray", Of(ImmutableArray<int>.Empty));
        v.Loose("wrapped sets", (ImmutableHashSet.Create(1), new[] { 1 }.ToFrozenSet(), new SortedSet<int>(numbers), numbers.ToImmutableSortedSet()));
        var one = new Dictionary<int, int> { [1] = 2 };
        v.Loose("wrapped maps", (one.ToImmutableDictionary(), one.ToFrozenDictionary(), one.AsReadOnly(), new ConcurrentDictionary<int, int>(one), new SortedDictionary<int, int>(one), new SortedList<int, int>(one), one.ToImmutableSortedDictionary()));
        v.Loose("ArrayList", new ArrayList { 1, "a" });
        v.Loose("rank 2", new[,] { { 1, 2 }, { 3, 4 } });
        v.Loose("derived from a collection", new Numbers { 1, 2 });

        v.Group = "interfaces";
        v.Loose("set as IEnumerable", Of<IEnumerable<int>>(numbers.ToHashSet()));
        v.Loose("set as ICollection", Of<ICollection<int>>(numbers.ToHashSet()));
        v.Loose("set as IReadOnlyCollection", Of<IReadOnlyCollection<int>>(numbers.ToHashSet()));
        v.Loose("set as ISet", Of<ISet<int>>(numbers.ToHashSet()));
        v.Loose("set as IReadOnlySet", Of<IReadOnlySet<int>>(numbers.ToHashSet()));
        v.Loose("SortedSet as ISet", Of<ISet<int>>(new SortedSet<int>(numbers)));
        v.Loose("list as IList", Of<IList<int>>(numbers.ToList()));
        v.Loose("ImmutableArray as IReadOnlyList", Of<IReadOnlyList<int>>(numbers.ToImmutableArray()));
        v.Loose("cats as IEnumerable", Of<IEnumerable<Cat>>(new List<Cat> { new() { Lives = 9 } }));
        v.Loose("bytes as IReadOnlyList", Of<IReadOnlyList<byte>>(bytes));
        v.Loose("map as IDictionary", Of<IDictionary<string, int>>(counts));
        v.Loose("map as IReadOnlyDictionary", Of<IReadOnlyDictionary<string, int>>(counts));
        v.Loose("map as IEnumerable", Of<IEnumerable<KeyValuePair<string, int>>>(counts));

        v.Group = "comparers";
        var anyCase = StringComparer.OrdinalIgnoreCase;
        var modulo = new Modulo();
        v.Loose("ignoring case", Of(new Dictionary<string, int>(counts, anyCase)));
        v.Loose("ignoring case, as IDictionary", Of<IDictionary<string, int>>(new Dictionary<string, int>(counts, anyCase)));
        v.Loose("string comparers", new[] { null, StringComparer.Ordinal, anyCase, StringComparer.InvariantCulture, StringComparer.InvariantCultureIgnoreCase }.Select(c => new HashSet<string>(c)).ToList());
        v.Loose("culture with options", new HashSet<string>(["a"], StringComparer.Create(CultureInfo.InvariantCulture, CompareOptions.IgnoreSymbols)));
        v.Loose("one comparer object twice", (new HashSet<int>([1], modulo), new Dictionary<int, HashSet<string>>(modulo) { [2] = new(["a"], anyCase) }));
        v.Loose("comparers of wrapped sets", (ImmutableHashSet.Create(modulo, 1), new[] { 1 }.ToFrozenSet(modulo), new SortedSet<int>([1], new Descending()), ImmutableSortedSet.Create(new Descending(), 1)));
        v.Loose("comparers of wrapped maps", (one.ToImmutableDictionary(modulo), one.ToFrozenDictionary(modulo), new ConcurrentDictionary<int, int>(one, modulo), new SortedDictionary<int, int>(one, new Descending()), new SortedList<int, int>(one, new Descending()), one.ToImmutableSortedDictionary(new Descending(), modulo)));
        v.Loose("comparers of values", (one.ToImmutableDictionary().WithComparers(null, modulo), ImmutableDictionary.Create<int, int>(null, modulo), new SortedDictionary<int, int>(new Descending())));

        v.Group = "references";
        var cat = new Cat { Lives = 9 };
        var (list, folder) = (numbers.ToList(), new Folder());
        folder.Children.Add(new() { Parent = folder });
        v.Loose("shared objects", (cat, cat, text, text, list, list));
        v.Loose("equal values", (new Point { X = 1 }, new Point { X = 1 }, 5, 5));
        v.Loose("parent", folder);
        v.Loose("interface", new List<IPet> { cat, new Dog { Tricks = 1 }, new Fish { Fins = 2 } });
        v.Loose("class with subclasses", new List<Cat> { cat, new Lion { Lives = 1, Mane = 2 } });
        v.Loose("objects", new Dictionary<string, object?> { ["a"] = 1, ["b"] = cat, ["c"] = null, ["d"] = cat });
        v.Loose<object>("root as object", cat);
        v.Loose("JSON", Of(new Forecast("Oslo", -3)));
    }
}
