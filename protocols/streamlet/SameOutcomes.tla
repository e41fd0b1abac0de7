---------------------------- MODULE SameOutcomes ----------------------------
(* CrashStreamlet and ScheduledStreamlet end with the same vote histories. *)
(* This module holds one copy of each, and a specification for each        *)
(* inclusion.                                                              *)
EXTENDS CrashRules

VARIABLES freeVotes, freeProposal, freeEpoch, freeBest, freePc
VARIABLES votes, best, epoch, waiting, proposal, pc

Free == INSTANCE CrashStreamlet WITH
    votes <- freeVotes, proposal <- freeProposal, epoch <- freeEpoch,
    best <- freeBest, pc <- freePc

Scheduled == INSTANCE ScheduledStreamlet WITH GSE <- MaxEpoch + 1

freeVars == <<freeVotes, freeProposal, freeEpoch, freeBest, freePc>>
scheduledVars == <<votes, best, epoch, waiting, proposal, pc>>
vars == <<freeVars, scheduledVars>>

Init == Free!Init /\ Scheduled!Init

-----------------------------------------------------------------------------
(* The scheduler loses nothing.  The free nodes run to the end; then the   *)
(* scheduler has to make the same proposals and cast the same votes.  An   *)
(* outcome that it cannot reproduce shows as a deadlock.                   *)

FreeRunIsOver == \A n \in Nodes : freeEpoch[n] > MaxEpoch

Imitates ==
    LET n == Scheduled!Mover
    IN  /\ proposal' = freeProposal[epoch]
        /\ votes'[n] = {b \in freeVotes[n] : Epoch(b) <= epoch}

ReplayNext ==
    IF FreeRunIsOver
    THEN Scheduled!Next /\ (epoch <= MaxEpoch => Imitates) /\ UNCHANGED freeVars
    ELSE (\E n \in Nodes : freeEpoch[n] <= MaxEpoch /\ Free!Turn(n)) /\ UNCHANGED scheduledVars

Replay == Init /\ [][ReplayNext]_vars

SameVotes == epoch > MaxEpoch => votes = freeVotes

-----------------------------------------------------------------------------
(* The scheduler adds nothing.  The free copy follows each scheduled step, *)
(* and the result has to be a behaviour of CrashStreamlet.                 *)

ShadowNext ==
    /\ Scheduled!Next
    /\ freeVotes' = votes'
    /\ freeBest' = best'
    /\ freeEpoch' = [n \in Nodes |-> IF n \in waiting' THEN epoch' ELSE epoch' + 1]
    /\ freeProposal' = [e \in Epochs |-> IF e = epoch THEN proposal' ELSE freeProposal[e]]
    /\ UNCHANGED freePc

Shadow == Init /\ [][ShadowNext]_vars

IsFreeBehaviour == Free!Spec

Picture == VotePicture(freeVotes)
=============================================================================
