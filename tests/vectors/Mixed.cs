// Seeded lists of objects whose codecs use type and object numbers, for the live peer to write.
using System.Collections.Immutable;

namespace Fixtures;

[GenerateSerializer, Alias("cat")] public sealed class Cat { [Id(0)] public Type? Kind; [Id(1)] public object? Toy; }
[GenerateSerializer] public sealed class LikeType { [Id(0)] public byte A = 24; [Id(2)] public uint B; }
[GenerateSerializer] public enum Color { Red, Blue }
[GenerateSerializer] public sealed class Refusal(string message) : Exception(message) { [Id(0)] public Type? Kind; }
[AsJson] public sealed record Forecast(int Degrees);

public static class Mixed
{
    static readonly Type[] Types = [typeof(int), typeof(Cat), typeof(LikeType), typeof(Color), typeof(List<object>), typeof(Type[]), typeof(Forecast)];

    public static void Add(Vectors v)
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var (random, made) = (new Random(seed), new List<object>());
            Type AnyType() => Types[random.Next(Types.Length)];
            object Make(int depth)
            {
                object value = random.Next(depth > 2 ? 10 : 14) switch
                {
                    0 when made.Count > 0 => made[random.Next(made.Count)],
                    0 or 1 => AnyType(),
                    2 => new[] { AnyType(), AnyType() },
                    3 => new LikeType { B = (uint)random.Next(5) },
                    4 => Color.Blue,
                    5 => new Forecast(random.Next(9)),
                    6 => new AggregateException("all", new TimeoutException("one"), new Refusal("no") { Kind = AnyType() }),
                    7 => new Uri("a/" + random.Next(9), UriKind.Relative),
                    8 => new SortedSet<string>(["a", "B"], StringComparer.OrdinalIgnoreCase),
                    9 => "text",
                    10 => new Cat { Kind = AnyType(), Toy = Make(depth + 1) },
                    11 => new List<object> { Make(depth + 1), Make(depth + 1) },
                    12 => ImmutableList.Create(Make(depth + 1)),
                    _ => new Dictionary<Type, object> { [AnyType()] = Make(depth + 1) },
                };
                made.Add(value);
                return value;
            }
            v.Loose($"seed {seed}", Enumerable.Range(0, 8).Select(_ => Make(0)).ToList());
        }
    }
}
