------------------------- MODULE ByzantineStreamlet -------------------------
(* Byzantine Streamlet with its message network, step for step as in       *)
(* Jaskelioff and Melkonian (FMBC 2025).  Logs of running nodes are        *)
(* checked against this module.                                            *)
(*                                                                         *)
(* Each action is a rule of StreamletRules together with its effect on the *)
(* network, or touches only the network.  Indices start at 0, as in logs.  *)
EXTENDS StreamletRules

VARIABLES
    buffer,  \* the envelopes in transit, oldest first
    inbox    \* inbox[n]: delivered to honest node n and not yet processed

vars == <<nodeVars, buffer, inbox>>

Indices(seq) == 0..(Len(seq) - 1)
At(seq, index) == seq[index + 1]
Without(seq, index) == SubSeq(seq, 1, index) \o SubSeq(seq, index + 2, Len(seq))

FirstIndex(seq, x) ==
    CHOOSE i \in Indices(seq) : At(seq, i) = x /\ \A j \in 0..(i - 1) : At(seq, j) # x

\* One envelope for every other node, in node order.
Broadcast(sender, m) ==
    buffer' = buffer \o [i \in 1..(N - 1) |->
                            [to |-> IF i <= sender THEN i - 1 ELSE i, message |-> m]]

Consume(n, index) == inbox' = [inbox EXCEPT ![n] = Without(@, index)]

-----------------------------------------------------------------------------
Init ==
    /\ Start
    /\ history = {}
    /\ buffer = <<>>
    /\ inbox = [n \in Honest |-> <<>>]

Propose(node, chain, txs) ==
    /\ MakeProposal(node, chain, txs)
    /\ Broadcast(node, Proposal(chain, txs))
    /\ UNCHANGED inbox

Vote(node, chain, txs) ==
    LET proposal == Proposal(chain, txs)
    IN  /\ \E i \in Indices(inbox[node]) : At(inbox[node], i) = proposal
        /\ CastVote(node, chain, txs)
        /\ Consume(node, FirstIndex(inbox[node], proposal))
        /\ Broadcast(node, Ballot(node, chain, txs))

RegisterVote(node, index) ==
    /\ CountVote(node, At(inbox[node], index))
    /\ Consume(node, index)
    /\ UNCHANGED buffer

\* The one action that the paper lacks; off unless LateProposals is set.
RegisterProposal(node, index) ==
    /\ CountProposal(node, At(inbox[node], index))
    /\ Consume(node, index)
    /\ UNCHANGED buffer

FinalizeBlock(node, chain, block) ==
    /\ Finalize(node, chain, block)
    /\ UNCHANGED <<buffer, inbox>>

DishonestStep(node, message) ==
    /\ Inject(message)
    /\ Broadcast(node, message)
    /\ UNCHANGED inbox

Deliver(index) ==
    LET envelope == At(buffer, index)
    IN  /\ buffer' = Without(buffer, index)
        /\ inbox' = IF envelope.to \in Honest
                    THEN [inbox EXCEPT ![envelope.to] = Append(@, envelope.message)]
                    ELSE inbox
        /\ UNCHANGED nodeVars

Drop(index) ==
    /\ buffer' = Without(buffer, index)
    /\ UNCHANGED <<nodeVars, inbox>>

AdvanceEpoch == NextEpoch /\ UNCHANGED <<buffer, inbox>>

Next ==
    \/ \E node \in Honest, chain \in AllChains, txs \in Payloads :
           Propose(node, chain, txs) \/ Vote(node, chain, txs)
    \/ \E node \in Honest : \E index \in Indices(inbox[node]) :
           RegisterVote(node, index) \/ RegisterProposal(node, index)
    \/ \E node \in Honest, chain \in AllChains, block \in AllBlocks :
           FinalizeBlock(node, chain, block)
    \/ \E node \in Dishonest, message \in Messages : DishonestStep(node, message)
    \/ \E index \in Indices(buffer) : Deliver(index) \/ Drop(index)
    \/ AdvanceEpoch

Spec == Init /\ [][Next]_vars

-----------------------------------------------------------------------------
\* The network invents nothing, so a rule's demand that its message be in the
\* history never stops a step.
OnlySentMessages ==
    /\ \A i \in Indices(buffer) : At(buffer, i).message \in history
    /\ \A n \in Honest : \A i \in Indices(inbox[n]) : At(inbox[n], i) \in history

(* A log names its arguments, so nothing is enumerated, and a config for   *)
(* logs can put these infinite sets in place of the finite ones.           *)
AnyPayload == Seq(STRING)
AnyBlock == [epoch : Nat, txs : Payloads]
AnyChain == Seq(AnyBlock)
=============================================================================
