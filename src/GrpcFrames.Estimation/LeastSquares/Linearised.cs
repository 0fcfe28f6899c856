using System.Collections;

namespace GrpcFrames.Estimation.LeastSquares;

/// <summary>Observations that are formed each time they are read. In a large fit, keeping them costs more than forming them.</summary>
/// <param name="observe">Forms the observation that has an index.</param>
internal sealed class Linearised(int count, Func<int, Observation> observe) : IReadOnlyList<Observation>
{
    public int Count => count;

    public Observation this[int index] => observe(index);

    public IEnumerator<Observation> GetEnumerator() => Enumerable.Range(0, count).Select(observe).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
