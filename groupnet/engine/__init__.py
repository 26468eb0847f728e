"""Graph matching: the one engine that proposes permutations, for searches, mirrors and matches."""
