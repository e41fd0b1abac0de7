--------------------------- MODULE StreamletTree ----------------------------
(* Byzantine Streamlet cut down to its honest votes, with an inductive     *)
(* invariant.  The adversary has more power here than in the protocol: it  *)
(* makes every proposal, its nodes vote for every block, and clocks need   *)
(* not agree.                                                              *)
(*                                                                         *)
(* A block that no honest node signed is never notarized, so it is left    *)
(* out.  Any other block is named by its epoch and its first honest        *)
(* signer.  That covers any number of payloads with few names.             *)
EXTENDS Quorums

CONSTANTS N, Dishonest, MaxEpoch

Nodes == 0..(N - 1)
Honest == Nodes \ Dishonest
Epochs == 1..MaxEpoch

ASSUME Dishonest \subseteq Nodes /\ ~IsTwoThirds(Dishonest, N)

Genesis == <<0, 0>>
Names == Epochs \X Honest
Blocks == Names \cup {Genesis}
Epoch(b) == b[1]

VARIABLES
    parent, height, chain,  \* of each block, fixed by its first vote; chain is a set
    votes,                  \* votes[n]: the blocks that honest node n signed
    clock,                  \* clock[n]: the epoch of its latest vote
    longest                 \* longest[n]: the height of the best notarized block it has seen

vars == <<parent, height, chain, votes, clock, longest>>

Exists(b) == b \in votes[b[2]]

IsNotarized(b) ==
    b = Genesis \/ IsTwoThirds(Dishonest \cup {n \in Honest : b \in votes[n]}, N)

Init ==
    /\ parent = [b \in Blocks |-> Genesis]
    /\ height = [b \in Blocks |-> 0]
    /\ chain = [b \in Blocks |-> {}]
    /\ votes = [n \in Honest |-> {}]
    /\ clock = [n \in Honest |-> 0]
    /\ longest = [n \in Honest |-> 0]

\* The one rule: vote once an epoch, and only on a longest notarized chain.
Vote(n, b, p) ==
    /\ clock[n] < Epoch(b)
    /\ Epoch(p) < Epoch(b)
    /\ IsNotarized(p)
    /\ height[p] >= longest[n]
    /\ votes' = [votes EXCEPT ![n] = @ \cup {b}]
    /\ clock' = [clock EXCEPT ![n] = Epoch(b)]
    /\ longest' = [longest EXCEPT ![n] = height[p]]

VoteFirst(n, e, p) ==
    /\ Vote(n, <<e, n>>, p)
    /\ parent' = [parent EXCEPT ![<<e, n>>] = p]
    /\ height' = [height EXCEPT ![<<e, n>>] = height[p] + 1]
    /\ chain' = [chain EXCEPT ![<<e, n>>] = chain[p] \cup {<<e, n>>}]

VoteToo(n, b) ==
    /\ Exists(b)
    /\ Vote(n, b, parent[b])
    /\ UNCHANGED <<parent, height, chain>>

Next ==
    \E n \in Honest :
        \/ \E e \in Epochs, p \in Blocks : VoteFirst(n, e, p)
        \/ \E b \in Names : VoteToo(n, b)

Spec == Init /\ [][Next]_vars

-----------------------------------------------------------------------------
\* The middle one of three notarized blocks of consecutive epochs.
IsFinal(b) ==
    /\ Epoch(parent[b]) = Epoch(b) - 1
    /\ \E c \in Names : Epoch(c) = Epoch(b) + 1 /\ parent[c] = b /\ IsNotarized(c)

\* Every notarized chain that is long enough runs through every final block.
Consistency ==
    \A f, b \in Names : (IsFinal(f) /\ IsNotarized(b) /\ height[f] <= height[b]) => f \in chain[b]

SomeBlockIsFinal == \E b \in Names : IsFinal(b)

-----------------------------------------------------------------------------
(* Why the invariant below implies Consistency, at any size.  Two quorums  *)
(* share an honest node.  So by VotesRise an epoch has one notarized block *)
(* at most, and notarized blocks of later epochs are no lower.  Let a, f   *)
(* and c be notarized in epochs e - 1, e and e + 1, at heights h - 1, h    *)
(* and h + 1.  Another notarized block of height h cannot be of one of     *)
(* these epochs, nor earlier (it is higher than a), nor later (it is lower *)
(* than c).  So f is alone at its height, and by TreeIsSound each higher   *)
(* notarized block has a notarized ancestor there.                         *)

TypeOK ==
    /\ parent \in [Blocks -> Blocks]
    /\ height \in [Blocks -> 0..MaxEpoch]
    /\ chain \in [Blocks -> SUBSET Names]
    /\ votes \in [Honest -> SUBSET Names]
    /\ clock \in [Honest -> 0..MaxEpoch]
    /\ longest \in [Honest -> 0..MaxEpoch]

TreeIsSound ==
    /\ height[Genesis] = 0 /\ chain[Genesis] = {}
    /\ \A b \in Names : Exists(b) =>
           /\ Epoch(parent[b]) < Epoch(b)
           /\ IsNotarized(parent[b])
           /\ height[b] = height[parent[b]] + 1
           /\ chain[b] = chain[parent[b]] \cup {b}

VotersRemember ==
    \A n \in Honest : \A b \in votes[n] :
        Exists(b) /\ Epoch(b) <= clock[n] /\ height[b] <= longest[n] + 1

VotesRise ==
    \A n \in Honest : \A a, b \in votes[n] :
        /\ Epoch(a) = Epoch(b) => a = b
        /\ Epoch(a) < Epoch(b) => height[a] <= height[b]

Inductive == TreeIsSound /\ VotersRemember /\ VotesRise

Picture ==
    LET made == {b \in Names : Exists(b)}
        Marks(b) == (IF IsNotarized(b) THEN {"notarized"} ELSE {}) \cup
                    (IF \E f \in made : IsFinal(f) /\ b \in chain[f] THEN {"final"} ELSE {})
    IN  [nodes |-> {[id |-> Genesis, label |-> "genesis", rank |-> 0]} \cup
                   {[id |-> b, lane |-> b[2], rank |-> Epoch(b), marks |-> Marks(b)] : b \in made},
         edges |-> {[from |-> b, to |-> parent[b]] : b \in made}]
=============================================================================
