---- MODULE Starter ----
(* Each node votes once. A value with a quorum of votes may be chosen. *)
EXTENDS Naturals, FiniteSets

CONSTANTS Node, Value, QuorumSize
VARIABLES votes, chosen
vars == <<votes, chosen>>

Voters(v) == {n \in Node : v \in votes[n]}

Init == /\ votes = [n \in Node |-> {}]
        /\ chosen = {}

Vote(n, v) == /\ votes[n] = {}
              /\ votes' = [votes EXCEPT ![n] = {v}]
              /\ UNCHANGED chosen

Choose(v) == /\ Cardinality(Voters(v)) >= QuorumSize
             /\ chosen' = chosen \cup {v}
             /\ UNCHANGED votes

Next == \E v \in Value : Choose(v) \/ \E n \in Node : Vote(n, v)

Spec == Init /\ [][Next]_vars

TypeOK == /\ votes \in [Node -> SUBSET Value]
          /\ chosen \subseteq Value

\* Set QuorumSize to 1 in the config to see this fail.
Agreement == Cardinality(chosen) <= 1

\* Optional: the graph that --html draws for each state.
Picture ==
    [nodes |-> {[id |-> n, rank |-> "voters"] : n \in Node} \cup
               {[id |-> v, rank |-> "values",
                 marks |-> IF v \in chosen THEN {"committed"} ELSE {}] : v \in Value},
     edges |-> UNION {{[from |-> n, to |-> v] : v \in votes[n]} : n \in Node}]
====
