--------------------------- MODULE CrashStreamlet ---------------------------
(* Crash-stop Streamlet with no synchrony at all: each node goes through   *)
(* the epochs at its own pace.  See CrashRules for the sources.            *)
EXTENDS CrashRules

(* --algorithm CrashStreamlet {
    variables
        votes = [n \in Nodes |-> {}],
        proposal = [e \in Epochs |-> Genesis];  \* Genesis until the leader has proposed

    process (node \in Nodes)
        variables epoch = 1, best = Rank(Genesis);
    {
    Turn:
        while (epoch <= MaxEpoch) {
            if (self = Leader(epoch)) {
                with (parent \in Notarized(votes), txs \in Payloads) {
                    await Epoch(parent) < epoch /\ MayProposeOn(parent, best);
                    proposal[epoch] := Extend(parent, epoch, txs);
                }
            };
            either {
                with (block = proposal[epoch]) {
                    await block # Genesis /\ MayVoteOn(Parent(block), best);
                    votes[self] := @ \cup {block};
                    best := Learn(Parent(block), best);
                }
            } or {
                skip;  \* the proposal came late, or this node has crashed
            };
            epoch := epoch + 1;
        }
    }
} *)
\* BEGIN TRANSLATION
VARIABLES pc, votes, proposal, epoch, best

vars == << pc, votes, proposal, epoch, best >>

ProcSet == (Nodes)

Init == (* Global variables *)
        /\ votes = [n \in Nodes |-> {}]
        /\ proposal = [e \in Epochs |-> Genesis]
        (* Process node *)
        /\ epoch = [self \in Nodes |-> 1]
        /\ best = [self \in Nodes |-> Rank(Genesis)]
        /\ pc = [self \in ProcSet |-> "Turn"]

Turn(self) == /\ pc[self] = "Turn"
              /\ IF epoch[self] <= MaxEpoch
                    THEN /\ IF self = Leader(epoch[self])
                               THEN /\ \E parent \in Notarized(votes):
                                         \E txs \in Payloads:
                                           /\ Epoch(parent) < epoch[self] /\ MayProposeOn(parent, best[self])
                                           /\ proposal' = [proposal EXCEPT ![epoch[self]] = Extend(parent, epoch[self], txs)]
                               ELSE /\ TRUE
                                    /\ UNCHANGED proposal
                         /\ \/ /\ LET block == proposal'[epoch[self]] IN
                                    /\ block # Genesis /\ MayVoteOn(Parent(block), best[self])
                                    /\ votes' = [votes EXCEPT ![self] = @ \cup {block}]
                                    /\ best' = [best EXCEPT ![self] = Learn(Parent(block), best[self])]
                            \/ /\ TRUE
                               /\ UNCHANGED <<votes, best>>
                         /\ epoch' = [epoch EXCEPT ![self] = epoch[self] + 1]
                         /\ pc' = [pc EXCEPT ![self] = "Turn"]
                    ELSE /\ pc' = [pc EXCEPT ![self] = "Done"]
                         /\ UNCHANGED << votes, proposal, epoch, best >>

node(self) == Turn(self)

(* Allow infinite stuttering to prevent deadlock on termination. *)
Terminating == /\ \A self \in ProcSet: pc[self] = "Done"
               /\ UNCHANGED vars

Next == (\E self \in Nodes: node(self))
           \/ Terminating

Spec == Init /\ [][Next]_vars

Termination == <>(\A self \in ProcSet: pc[self] = "Done")

\* END TRANSLATION

-----------------------------------------------------------------------------
Consistency == FinalChainsAgree(votes)

\* Witnesses that the model is rich enough to test the rules.
SomeBlockIsFinal == Final(votes) # {}
ForkBesideFinal == \E f \in Final(votes), b \in Notarized(votes) : ~Compatible(f, b)
GapInFinalChain == \E f \in Final(votes) : Epoch(f) - f[1].epoch >= Len(f)

Picture == VotePicture(votes)
=============================================================================
