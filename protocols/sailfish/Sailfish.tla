------------------------------ MODULE Sailfish ------------------------------
(* Sailfish, a DAG protocol with a leader in every round, at the level of  *)
(* detail of Giuliano Losa's specification in the TLA+ examples.           *)
(*                                                                         *)
(* In each round a node adds one vertex that refers to a quorum of the     *)
(* round before.  A reference to that round's leader is a vote, and a      *)
(* quorum of votes commits the leader with its causal history.  Vertices   *)
(* travel by reliable broadcast, so there is one DAG, of which each node   *)
(* sees a part, and nobody can equivocate.                                 *)
EXTENDS Dags, Quorums, TLC

CONSTANTS
    N,               \* the nodes are 0..N-1
    Byzantine,
    MaxRound,
    GST,             \* from this round on, correct vertices arrive in time
    NoVoteRule,      \* FALSE lets a leader skip the one before without evidence
    CheckByzantine   \* FALSE admits Byzantine votes that break the no-vote rule

Nodes == 0..(N - 1)
Correct == Nodes \ Byzantine
Rounds == 1..MaxRound

ASSUME Byzantine \subseteq Nodes /\ {NoVoteRule, CheckByzantine} \subseteq BOOLEAN

IsQuorum(nodes) == IsAllBut(ToleratedFaults(N), nodes, N)

\* For three nodes, of which 0 or 1 is Byzantine: any two of these share node 2.
IsSmallQuorum(nodes) == 2 \in nodes /\ Cardinality(nodes) >= 2

Leader(r) == (r - 1) % N
LeaderVertex(r) == <<Leader(r), r>>

VARIABLES
    vertices, edges,
    round,     \* round[n]: the round of n's latest vertex, or 0
    committed  \* committed[n]: the round of the latest leader that n committed, or 0

vars == <<vertices, edges, round, committed>>

Authors(r) == {n \in Nodes : <<n, r>> \in vertices}

\* Those of the nodes whose vertex of round r + 1 votes for the leader of r.
Voters(nodes, r) == {n \in nodes : <<<<n, r + 1>>, LeaderVertex(r)>> \in edges}

\* The nodes prove that the leader of r will never have a quorum of votes.
RuleOut(nodes, r) == IsQuorum(nodes \ Voters(nodes, r))

-----------------------------------------------------------------------------
(* A new vertex of round r is given by its parents: the nodes whose        *)
(* vertices of round r - 1 it refers to.                                   *)

WellFormed(r, parents) ==
    IF r = 1 THEN parents = {} ELSE parents \subseteq Authors(r - 1) /\ IsQuorum(parents)

\* The no-vote rule for voters: vote for a leader that skipped the one before
\* only if the parents rule that one out.
VoteIsJustified(r, parents) ==
    (NoVoteRule /\ r > 2 /\ Leader(r - 1) \in parents) =>
        \/ Leader(r - 1) \in Voters(parents, r - 2)
        \/ RuleOut(parents, r - 2)

\* The no-vote rule for leaders: skip the one before only when it is ruled out.
SkipIsJustified(n, r, parents) ==
    (NoVoteRule /\ r > 1 /\ n = Leader(r)) =>
        \/ Leader(r - 1) \in parents
        \/ RuleOut(Authors(r) \cup {n}, r - 1)

AddVertex(n, r, parents) ==
    /\ vertices' = vertices \cup {<<n, r>>}
    /\ edges' = edges \cup {<<<<n, r>>, <<p, r - 1>>>> : p \in parents}

\* A node begins with round 1.  After that it may jump ahead to catch up.
EnterRound(n, r, parents) ==
    /\ r > round[n]
    /\ round[n] = 0 => r = 1
    /\ WellFormed(r, parents)
    /\ (r > 1 /\ r >= GST) => Correct \subseteq parents
    /\ VoteIsJustified(r, parents)
    /\ SkipIsJustified(n, r, parents)
    /\ AddVertex(n, r, parents)
    /\ round' = [round EXCEPT ![n] = r]

SeesCommit(r, parents) == r > 2 /\ IsQuorum(Voters(parents, r - 2))

Advance(n, r, parents) ==
    /\ EnterRound(n, r, parents)
    /\ ~SeesCommit(r, parents)
    /\ UNCHANGED committed

AdvanceAndCommit(n, r, parents) ==
    /\ EnterRound(n, r, parents)
    /\ SeesCommit(r, parents)
    /\ committed' = [committed EXCEPT ![n] = r - 2]

\* Any other Byzantine vertex is ignored by the correct nodes, so it is left out.
ByzantineVertex(n, r, parents) ==
    /\ <<n, r>> \notin vertices
    /\ WellFormed(r, parents)
    /\ CheckByzantine => VoteIsJustified(r, parents)
    /\ AddVertex(n, r, parents)
    /\ UNCHANGED <<round, committed>>

Init ==
    /\ vertices = {}
    /\ edges = {}
    /\ round = [n \in Correct |-> 0]
    /\ committed = [n \in Correct |-> 0]

Next ==
    \E r \in Rounds : \E parents \in SUBSET Authors(r - 1) :
        \/ \E n \in Correct : Advance(n, r, parents) \/ AdvanceAndCommit(n, r, parents)
        \/ \E n \in Byzantine : ByzantineVertex(n, r, parents)

Spec == Init /\ [][Next]_vars

-----------------------------------------------------------------------------
(* The log.  A vertex never changes, so the log of a node follows from the *)
(* latest leader that it committed, and needs no variable.                 *)

Leads(r, k) == HasPath(edges, Nodes, LeaderVertex(r), LeaderVertex(k))

\* The latest earlier leader that the leader of r leads to is that of k.
Follows(r, k) == Leads(r, k) /\ \A j \in (k + 1)..(r - 1) : ~Leads(r, j)

\* The log up to the leader before, then what is new in this leader's history.
RECURSIVE LogUpTo(_)
LogUpTo(r) ==
    IF r = 0 THEN <<>>
    ELSE LET earlier == {k \in 1..(r - 1) : Follows(r, k)}
             before == IF earlier = {} THEN <<>> ELSE LogUpTo(CHOOSE k \in earlier : TRUE)
             logged == {before[i] : i \in DOMAIN before}
         IN  before \o InOrder(History(edges, Nodes, LeaderVertex(r)) \ logged)

Log(n) == LogUpTo(committed[n])
InLog(n, v) == LET log == Log(n) IN \E i \in DOMAIN log : log[i] = v

-----------------------------------------------------------------------------
AllVertices == Nodes \X Rounds
AllEdges == {<<<<n, r>>, <<p, r - 1>>>> : n \in Nodes, p \in Nodes, r \in 2..MaxRound}

TypeOK ==
    /\ vertices \in SUBSET AllVertices
    /\ edges \in SUBSET AllEdges
    /\ round \in [Correct -> 0..MaxRound]
    /\ committed \in [Correct -> 0..MaxRound]

\* Of any two logs, one is a prefix of the other.
Agreement ==
    \A m, n \in Correct :
        LET a == Log(m)
            b == Log(n)
        IN  \A i \in DOMAIN a \cap DOMAIN b : a[i] = b[i]

\* After GST a correct leader is in the log of each node that is two rounds on.
Liveness ==
    \A r \in Rounds, n \in Correct :
        (r >= GST /\ Leader(r) \in Correct /\ round[n] >= r + 2) => InLog(n, LeaderVertex(r))

\* A witness: agreement is not true for want of commits.
TwoLeadersCommitted == \E m, n \in Correct : 0 < committed[m] /\ committed[m] < committed[n]

Picture ==
    LET EndingAt(v) == {n \in Correct : v = LeaderVertex(committed[n])}
        Marks(v) ==
            (IF v = LeaderVertex(Round(v)) THEN {"leader"} ELSE {}) \cup
            (IF \E n \in Correct : InLog(n, v) THEN {"committed"} ELSE {}) \cup
            {"ends the log of " \o ToString(n) : n \in EndingAt(v)} \cup
            (IF Author(v) \in Byzantine THEN {"byzantine"} ELSE {})
    IN  DagPicture(vertices, edges, Marks)
=============================================================================
