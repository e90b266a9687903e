namespace Fixtures;

[GenerateSerializer]
public sealed class Lazy
{
    [Id(0)] public IEnumerable<int>? Numbers;
    [Id(1)] public IReadOnlyDictionary<int, int>? Counts;
}

/// Has no codec, so Orleans writes it through its interface.
public sealed class Counts(Dictionary<int, int> counts) : IReadOnlyDictionary<int, int>
{
    public int this[int key] => counts[key];
    public IEnumerable<int> Keys => counts.Keys;
    public IEnumerable<int> Values => counts.Values;
    public int Count => counts.Count;
    public bool ContainsKey(int key) => counts.ContainsKey(key);
    public bool TryGetValue(int key, out int value) => counts.TryGetValue(key, out value);
    public IEnumerator<KeyValuePair<int, int>> GetEnumerator() => counts.GetEnumerator();
    System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
}

/// Collections on both sides of the count that Orleans caps.
public static class Capped
{
    static IEnumerable<int> Upto(int count) { for (var i = 0; i < count; i++) yield return i; }

    static Lazy Both(int count) => new() { Numbers = Upto(count), Counts = new Counts(Upto(count).ToDictionary(i => i, i => -i)) };

    public static void Add(Vectors v)
    {
        v.Group = "capped";
        foreach (var count in new[] { 0, 2, 16_384, 16_390 }) v.Loose($"{count}", Both(count));
    }
}
