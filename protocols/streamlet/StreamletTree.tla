--------------------------- MODULE StreamletTree ----------------------------
(* Byzantine Streamlet cut down to its honest votes, with an inductive     *)
(* invariant.  The adversary has more power here than in the protocol: it  *)
(* makes every proposal, its nodes vote for every block, and clocks need   *)
(* not agree.                                                              *)
(*                                                                         *)
(* A block that no honest node signs is never notarized, and an honest     *)
(* node signs one block an epoch.  So however many payloads there are, the *)
(* blocks that matter in a run fit into a tree with one block an epoch for *)
(* each honest node.  The adversary picks that tree at the start.          *)
EXTENDS Quorums

CONSTANTS N, Dishonest, MaxEpoch

Nodes == 0..(N - 1)
Honest == Nodes \ Dishonest
Epochs == 1..MaxEpoch

ASSUME Dishonest \subseteq Nodes /\ ~IsTwoThirds(Dishonest, N)

Genesis == <<0, 0>>
Proposals == Epochs \X (1..Cardinality(Honest))
Blocks == Proposals \cup {Genesis}
Epoch(b) == b[1]
Before(b) == {p \in Blocks : Epoch(p) < Epoch(b)}

VARIABLES
    parent, height,  \* the tree, which never changes
    votes,           \* votes[n]: the blocks that honest node n signed
    clock,           \* clock[n]: the epoch of its latest vote
    longest          \* longest[n]: the height of the best notarized block it has seen

vars == <<parent, height, votes, clock, longest>>

EpochsRise == \A b \in Proposals : parent[b] \in Before(b)

HeightsAreRight ==
    /\ height[Genesis] = 0
    /\ \A b \in Proposals : \A p \in Before(b) : parent[b] = p => height[b] = height[p] + 1

IsNotarized(b) ==
    b = Genesis \/ IsTwoThirds(Dishonest \cup {n \in Honest : b \in votes[n]}, N)

Init ==
    /\ parent \in [Proposals -> Blocks]
    /\ EpochsRise
    /\ height \in [Blocks -> 0..MaxEpoch]
    /\ HeightsAreRight
    /\ votes = [n \in Honest |-> {}]
    /\ clock = [n \in Honest |-> 0]
    /\ longest = [n \in Honest |-> 0]

\* The one rule: vote once an epoch, and only on a longest notarized chain.
Vote(n, b) ==
    /\ clock[n] < Epoch(b)
    /\ IsNotarized(parent[b])
    /\ height[b] > longest[n]
    /\ votes' = [votes EXCEPT ![n] = @ \cup {b}]
    /\ clock' = [clock EXCEPT ![n] = Epoch(b)]
    /\ longest' = [longest EXCEPT ![n] = height[b] - 1]
    /\ UNCHANGED <<parent, height>>

Next == \E n \in Honest, b \in Proposals : Vote(n, b)

Spec == Init /\ [][Next]_vars

-----------------------------------------------------------------------------
RECURSIVE Extends(_, _)
Extends(b, a) == b = a \/ \E p \in Before(b) \ Before(a) : parent[b] = p /\ Extends(p, a)

\* The middle one of three notarized blocks of consecutive epochs.
IsFinal(b) ==
    /\ Epoch(parent[b]) = Epoch(b) - 1
    /\ \E c \in Proposals : Epoch(c) = Epoch(b) + 1 /\ parent[c] = b /\ IsNotarized(c)

\* Every notarized chain that is long enough runs through every final block.
Consistency ==
    \A f, b \in Proposals :
        (IsFinal(f) /\ IsNotarized(b) /\ height[f] <= height[b]) => Extends(b, f)

SomeBlockIsFinal == \E b \in Proposals : IsFinal(b)

-----------------------------------------------------------------------------
(* Why the invariant below implies Consistency, at any size.  Two quorums  *)
(* share an honest node.  So by VotesRise an epoch has one notarized block *)
(* at most, and notarized blocks of later epochs are no lower.  Let a, f   *)
(* and c be notarized in epochs e - 1, e and e + 1, at heights h - 1, h    *)
(* and h + 1.  Another notarized block of height h cannot be of one of     *)
(* these epochs, nor earlier (it is higher than a), nor later (it is lower *)
(* than c).  So f is alone at its height, and by ParentsAreNotarized each  *)
(* higher notarized block has a notarized ancestor there.                  *)

TypeOK ==
    /\ parent \in [Proposals -> Blocks]
    /\ height \in [Blocks -> 0..MaxEpoch]
    /\ votes \in [Honest -> SUBSET Proposals]
    /\ clock \in [Honest -> 0..MaxEpoch]
    /\ longest \in [Honest -> 0..MaxEpoch]

ParentsAreNotarized == \A n \in Honest : \A b \in votes[n] : IsNotarized(parent[b])

VotersRemember ==
    \A n \in Honest : \A b \in votes[n] : Epoch(b) <= clock[n] /\ height[b] <= longest[n] + 1

VotesRise ==
    \A n \in Honest : \A a, b \in votes[n] :
        /\ Epoch(a) = Epoch(b) => a = b
        /\ Epoch(a) < Epoch(b) => height[a] <= height[b]

Inductive ==
    /\ EpochsRise
    /\ HeightsAreRight
    /\ ParentsAreNotarized
    /\ VotersRemember
    /\ VotesRise

Picture ==
    LET signed == UNION {votes[n] : n \in Honest}
        Marks(b) ==
            (IF IsNotarized(b) THEN {"notarized"} ELSE {}) \cup
            (IF \E f \in signed : IsFinal(f) /\ Extends(f, b) THEN {"final"} ELSE {})
    IN  [nodes |-> {[id |-> Genesis, label |-> "genesis", rank |-> 0]} \cup
                   {[id |-> b, rank |-> Epoch(b), marks |-> Marks(b)] : b \in signed},
         edges |-> {[from |-> b, to |-> parent[b]] : b \in signed}]
=============================================================================
