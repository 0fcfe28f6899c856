using GrpcFrames.V1;

namespace GrpcFrames.Client;

/// <summary>Gathers the answers to the parts of a batch, in order, as if they were the answer to the whole.</summary>
internal sealed class JoinedAnswer(int count)
{
    private readonly Dictionary<Outcome, uint> _outcomes = [];
    private readonly TransformedPoints _whole = new() { OutcomeIndexes = { Capacity = count } };

    public void Append(TransformedPoints part)
    {
        var indexes = part.Outcomes.Select(IndexOf).ToArray();
        _whole.OutcomeIndexes.AddRange(part.OutcomeIndexes.Count == 0
            ? Enumerable.Repeat(indexes[0], part.Points.Count())
            : part.OutcomeIndexes.Select(index => indexes[index]));
        _whole.Routes.AddRange(part.Routes.Where(route => !_whole.Routes.Any(known => known.Id == route.Id)).ToList());
        _whole.AppendColumns(part, count);
    }

    public TransformedPoints Take()
    {
        if (_whole.Outcomes.Count == 1)
        {
            _whole.OutcomeIndexes.Clear();
        }

        return _whole;
    }

    private uint IndexOf(Outcome outcome)
    {
        if (_outcomes.TryAdd(outcome, (uint)_outcomes.Count))
        {
            _whole.Outcomes.Add(outcome);
        }

        return _outcomes[outcome];
    }
}
