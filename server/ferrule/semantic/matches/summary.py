"""What editor features are told about one match."""


class MatchSummary:
    __slots__ = ()
