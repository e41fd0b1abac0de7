------------------------------ MODULE Quorums ------------------------------
(* The usual thresholds, for a set of signers among n nodes.  Each is      *)
(* written without division, so that no rounding can go wrong.             *)
EXTENDS Integers, FiniteSets

\* Two majorities share a node.  That is enough when nodes only crash.
IsMajority(signers, n) == 2 * Cardinality(signers) > n

\* Two such sets share a third of the nodes, so an honest one if fewer lie.
IsTwoThirds(signers, n) == 3 * Cardinality(signers) >= 2 * n

\* The most that a node can wait for when t others may stay silent.
IsAllBut(t, signers, n) == Cardinality(signers) >= n - t

\* The largest t with n > 3t.
ToleratedFaults(n) == (n - 1) \div 3
=============================================================================
