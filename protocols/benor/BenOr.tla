------------------------------- MODULE BenOr -------------------------------
(* Protocol B of Ben-Or (Another Advantage of Free Choice, PODC 1983):     *)
(* asynchronous binary consensus among N nodes, of which T may be          *)
(* Byzantine, for N > 5T.  The way faults and delivery are modelled is     *)
(* from Konnov (Model checking safety of Ben-Or's Byzantine consensus with *)
(* Apalache, 2024).                                                        *)
(*                                                                         *)
(* In each round a node reports its value, proposes a value that most      *)
(* reports carry, and then decides, adopts a value or flips a coin.  The   *)
(* coin is a free choice here, so this says nothing about termination.     *)
EXTENDS Quorums, Sequences

CONSTANTS
    N,        \* the nodes are 0..N-1
    T,        \* how many faults the thresholds allow for
    Faulty,   \* the nodes that are in fact faulty; more than T break agreement
    MaxRound  \* a node may enter this round but not leave it

Nodes == 0..(N - 1)
Correct == Nodes \ Faulty
Rounds == 1..MaxRound
Values == {0, 1}
None == -1  \* no decision yet; in a proposal, the paper's question mark

ASSUME N > 5 * T /\ Faulty \subseteq Nodes /\ MaxRound >= 1

(* A message is <<sender, value>>.  Sent messages stay for ever, and a     *)
(* node hears any subset of them: that covers delay, loss and reordering.  *)
Reports(senders) == senders \X Values
Proposals(senders) == senders \X (Values \cup {None})

VARIABLES
    value, decision, round, step,  \* for each correct node
    reports, proposals             \* for each round, the messages sent

vars == <<value, decision, round, step, reports, proposals>>

Senders(heard) == {p \in Nodes : \E m \in heard : m[1] = p}
Support(heard, v) == Cardinality({p \in Nodes : <<p, v>> \in heard})

IsEnough(heard) == IsAllBut(T, Senders(heard), N)
IsOverwhelming(count) == 2 * count > N + T

-----------------------------------------------------------------------------
Start ==
    /\ value \in [Correct -> Values]
    /\ decision = [n \in Correct |-> None]
    /\ round = [n \in Correct |-> 1]
    /\ step = [n \in Correct |-> "report"]

Init ==
    /\ Start
    /\ reports = [r \in Rounds |-> {}]
    /\ proposals = [r \in Rounds |-> {}]

(* Nobody has to hear a message, so the faulty nodes lose nothing by       *)
(* sending all that they can at the start.  With CorrectStep this gives    *)
(* the correct nodes the same behaviours as Init with Next, in fewer steps.*)
InitWithFaults ==
    /\ Start
    /\ reports = [r \in Rounds |-> Reports(Faulty)]
    /\ proposals = [r \in Rounds |-> Proposals(Faulty)]

Report(n, v) ==
    /\ step[n] = "report"
    /\ v = value[n]
    /\ reports' = [reports EXCEPT ![round[n]] = @ \cup {<<n, v>>}]
    /\ step' = [step EXCEPT ![n] = "propose"]
    /\ UNCHANGED <<value, decision, round, proposals>>

Propose(n, heard, v) ==
    /\ IsEnough(heard)
    /\ IF v = None
       THEN \A w \in Values : ~IsOverwhelming(Support(heard, w))
       ELSE IsOverwhelming(Support(heard, v))
    /\ proposals' = [proposals EXCEPT ![round[n]] = @ \cup {<<n, v>>}]
    /\ step' = [step EXCEPT ![n] = "conclude"]
    /\ UNCHANGED <<value, decision, round, reports>>

NextRound(n, v) ==
    /\ round[n] < MaxRound
    /\ value' = [value EXCEPT ![n] = v]
    /\ round' = [round EXCEPT ![n] = @ + 1]
    /\ step' = [step EXCEPT ![n] = "report"]
    /\ UNCHANGED <<reports, proposals>>

\* A node that has decided goes on, because the others need its messages.
Decide(n, heard, v) ==
    /\ IsEnough(heard)
    /\ IsOverwhelming(Support(heard, v))
    /\ decision' = [decision EXCEPT ![n] = v]
    /\ NextRound(n, v)

\* More than T proposals include a correct one, so someone may have decided v.
Adopt(n, heard, v) ==
    /\ IsEnough(heard)
    /\ Support(heard, v) > T
    /\ ~IsOverwhelming(Support(heard, v))
    /\ UNCHANGED decision
    /\ NextRound(n, v)

Flip(n, heard, coin) ==
    /\ IsEnough(heard)
    /\ \A w \in Values : Support(heard, w) <= T
    /\ UNCHANGED decision
    /\ NextRound(n, coin)

CorrectStep ==
    \E n \in Correct :
        \/ \E v \in Values : Report(n, v)
        \/ /\ step[n] = "propose"
           /\ \E heard \in SUBSET reports[round[n]], v \in Values \cup {None} :
                  Propose(n, heard, v)
        \/ /\ step[n] = "conclude"
           /\ \E heard \in SUBSET proposals[round[n]], v \in Values :
                  Decide(n, heard, v) \/ Adopt(n, heard, v) \/ Flip(n, heard, v)

\* Faulty nodes send what they like in their own names, in any round.
Inject(r, newReports, newProposals) ==
    /\ reports' = [reports EXCEPT ![r] = @ \cup newReports]
    /\ proposals' = [proposals EXCEPT ![r] = @ \cup newProposals]
    /\ UNCHANGED <<value, decision, round, step>>

FaultyStep ==
    \E r \in Rounds, rs \in SUBSET Reports(Faulty), ps \in SUBSET Proposals(Faulty) :
        Inject(r, rs, ps)

Next == CorrectStep \/ FaultyStep

Spec == Init /\ [][Next]_vars

-----------------------------------------------------------------------------
TypeOK ==
    /\ value \in [Correct -> Values]
    /\ decision \in [Correct -> Values \cup {None}]
    /\ round \in [Correct -> Rounds]
    /\ step \in [Correct -> {"report", "propose", "conclude"}]
    /\ reports \in [Rounds -> SUBSET Reports(Nodes)]
    /\ proposals \in [Rounds -> SUBSET Proposals(Nodes)]

Decided == {n \in Correct : decision[n] # None}

Agreement == \A m, n \in Decided : decision[m] = decision[n]

\* Witnesses: agreement is not true for want of decisions.
SomeoneDecides == Decided # {}
AllDecide == Decided = Correct

(* One lane a node and three columns a round: what it reported, what it    *)
(* proposed and, in its latest round, what it has decided.                 *)
Picture ==
    LET Sent(column, verb, messages) ==
            {[id |-> <<column, m[1], m[2]>>, lane |-> m[1], rank |-> column,
              label |-> verb \o CASE m[2] = 0 -> " 0" [] m[2] = 1 -> " 1" [] OTHER -> " ?",
              marks |-> IF m[1] \in Faulty THEN {"byzantine"} ELSE {}] : m \in messages}
        Decision(n) ==
            [id |-> <<0, n, decision[n]>>, lane |-> n, rank |-> 3 * (round[n] - 1),
             label |-> IF decision[n] = 0 THEN "decided 0" ELSE "decided 1",
             marks |-> {"committed"}]
    IN  [nodes |-> {Decision(n) : n \in Decided} \cup
                   UNION {Sent(3 * r - 2, "report", reports[r]) \cup
                          Sent(3 * r - 1, "propose", proposals[r]) : r \in Rounds},
         edges |-> {}]
=============================================================================
