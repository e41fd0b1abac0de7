------------------------- MODULE ScheduledStreamlet -------------------------
(* Crash-stop Streamlet under a fixed schedule: epoch by epoch, the leader *)
(* first and then the others in order.  Steps of different epochs commute, *)
(* so no outcome is lost; SameOutcomes checks that.  With one current      *)
(* epoch we can also say when the network turns synchronous, and so ask    *)
(* how soon a block is final.  See CrashRules for the sources.             *)
EXTENDS CrashRules

CONSTANT GSE  \* the first synchronous epoch

(* --fair algorithm ScheduledStreamlet {
    variables
        votes = [n \in Nodes |-> {}],
        best = [n \in Nodes |-> Rank(Genesis)],
        epoch = 1,
        waiting = Nodes,     \* who has not had its turn in this epoch
        proposal = Genesis;  \* the latest one

    define {
        Mover == IF waiting = Nodes THEN Leader(epoch)
                 ELSE CHOOSE n \in waiting : \A m \in waiting : n <= m

        \* Old votes arrive by the end of epoch GSE, too late for its own leader.
        MayLead(parent) ==
            /\ MayProposeOn(parent, best[Leader(epoch)])
            /\ epoch > GSE => \A b \in Notarized(votes) : MayProposeOn(parent, Rank(b))
    }

    {
    Turn:
        while (epoch <= MaxEpoch) {
            with (n = Mover) {
                if (n = Leader(epoch)) {
                    with (parent \in Notarized(votes), txs \in Payloads) {
                        await MayLead(parent);
                        proposal := Extend(parent, epoch, txs);
                    }
                };
                either {
                    await MayVoteOn(Parent(proposal), best[n]);
                    votes[n] := @ \cup {proposal};
                    best[n] := Learn(Parent(proposal), best[n]);
                } or {
                    await epoch < GSE \/ ~MayVoteOn(Parent(proposal), best[n]);
                };
                if (waiting = {n}) {
                    waiting := Nodes;
                    epoch := epoch + 1;
                } else {
                    waiting := waiting \ {n};
                }
            }
        }
    }
} *)
\* BEGIN TRANSLATION
VARIABLES pc, votes, best, epoch, waiting, proposal

(* define statement *)
Mover == IF waiting = Nodes THEN Leader(epoch)
         ELSE CHOOSE n \in waiting : \A m \in waiting : n <= m


MayLead(parent) ==
    /\ MayProposeOn(parent, best[Leader(epoch)])
    /\ epoch > GSE => \A b \in Notarized(votes) : MayProposeOn(parent, Rank(b))

vars == << pc, votes, best, epoch, waiting, proposal >>

Init == (* Global variables *)
        /\ votes = [n \in Nodes |-> {}]
        /\ best = [n \in Nodes |-> Rank(Genesis)]
        /\ epoch = 1
        /\ waiting = Nodes
        /\ proposal = Genesis
        /\ pc = "Turn"

Turn == /\ pc = "Turn"
        /\ IF epoch <= MaxEpoch
              THEN /\ LET n == Mover IN
                        /\ IF n = Leader(epoch)
                              THEN /\ \E parent \in Notarized(votes):
                                        \E txs \in Payloads:
                                          /\ MayLead(parent)
                                          /\ proposal' = Extend(parent, epoch, txs)
                              ELSE /\ TRUE
                                   /\ UNCHANGED proposal
                        /\ \/ /\ MayVoteOn(Parent(proposal'), best[n])
                              /\ votes' = [votes EXCEPT ![n] = @ \cup {proposal'}]
                              /\ best' = [best EXCEPT ![n] = Learn(Parent(proposal'), best[n])]
                           \/ /\ epoch < GSE \/ ~MayVoteOn(Parent(proposal'), best[n])
                              /\ UNCHANGED << votes, best >>
                        /\ IF waiting = {n}
                              THEN /\ waiting' = Nodes
                                   /\ epoch' = epoch + 1
                              ELSE /\ waiting' = waiting \ {n}
                                   /\ epoch' = epoch
                   /\ pc' = "Turn"
              ELSE /\ pc' = "Done"
                   /\ UNCHANGED << votes, best, epoch, waiting, proposal >>

(* Allow infinite stuttering to prevent deadlock on termination. *)
Terminating == pc = "Done" /\ UNCHANGED vars

Next == Turn
           \/ Terminating

Spec == /\ Init /\ [][Next]_vars
        /\ WF_vars(Next)

Termination == <>(pc = "Done")

\* END TRANSLATION

-----------------------------------------------------------------------------
Consistency == FinalChainsAgree(votes)

SomeBlockIsFinal == Final(votes) # {}

\* A block of epoch GSE - 1 or later cannot have been final when GSE began.
NewBlockIsFinal == \E b \in Final(votes) : Epoch(b) >= GSE - 1

LiveInFour == epoch = GSE + 4 => NewBlockIsFinal
LiveInThree == epoch = GSE + 3 => NewBlockIsFinal

\* Three epochs, given that the first synchronous leader was not too far behind.
LiveInThreeAfterGoodStart == (\E b \in Notarized(votes) : Epoch(b) = GSE) => LiveInThree

(* Once an epoch is over, no step and no property asks who voted in it,    *)
(* only whether its block was notarized.  States with the same Essence     *)
(* therefore have the same futures, and it is sound as a VIEW.             *)
Essence ==
    <<Notarized(votes), best, epoch, waiting, pc,
      IF waiting = Nodes THEN <<>> ELSE <<proposal, {n \in Nodes : proposal \in votes[n]}>>>>

Picture == VotePicture(votes)
=============================================================================
