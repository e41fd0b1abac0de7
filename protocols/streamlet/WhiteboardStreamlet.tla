------------------------ MODULE WhiteboardStreamlet -------------------------
(* Crash-stop Streamlet in which nodes take the epochs in any order, after *)
(* Murat Demirbas's post "Modeling Streamlet in TLA+".  Messages go on one *)
(* whiteboard.  The two switches are the extensions that the post leaves   *)
(* for later.                                                              *)
EXTENDS Chains, Quorums

CONSTANTS
    N,          \* the nodes are 0..N-1
    MaxEpoch,
    Inboxes,    \* FALSE: all see a message at once.  TRUE: each gets it when it comes
    Monotonic   \* TRUE: a node signs its blocks in the order of their epochs

ASSUME N \in Nat \ {0} /\ {Inboxes, Monotonic} \subseteq BOOLEAN

Nodes == 0..(N - 1)
Epochs == 1..MaxEpoch
Leader(e) == e % N

\* The messages, as [signer, chain].  A proposal is the leader's vote.
VARIABLE board

Blocks == {m.chain : m \in board}
SignedBy(n) == {m.chain : m \in {m \in board : m.signer = n}}
Signers(block) == {n \in Nodes : [signer |-> n, chain |-> block] \in board}

Notarized == {Genesis} \cup {b \in Blocks : IsMajority(Signers(b), N)}

(* The notarized chains that n cannot have missed.  With inboxes, a message*)
(* can be put off until the step that needs it, so an inbox needs no       *)
(* variable: n has seen the parent of each block that it signed, and the   *)
(* block too if its own vote and the proposal make a majority.             *)
Seen(n) ==
    IF Inboxes
    THEN {IF IsMajority({n, Leader(Epoch(b))}, N) THEN b ELSE Parent(b) : b \in SignedBy(n)}
    ELSE Notarized

Sign(n, block) ==
    /\ \A c \in Seen(n) : Len(c) < Len(block)
    /\ Monotonic => \A b \in SignedBy(n) : Epoch(b) < Epoch(block)
    /\ board' = board \cup {[signer |-> n, chain |-> block]}

\* An epoch has one block at most, so payloads would tell no two blocks apart.
Propose(e, parent) ==
    /\ \A b \in Blocks : Epoch(b) # e
    /\ Sign(Leader(e), Extend(parent, e, "txs"))

Vote(n, block) == n \notin Signers(block) /\ Sign(n, block)

Init == board = {}

Next ==
    \/ \E e \in Epochs, parent \in Notarized : Propose(e, parent)
    \/ \E n \in Nodes, block \in Blocks : Vote(n, block)

Spec == Init /\ [][Next]_board

-----------------------------------------------------------------------------
\* The notarized chains that end in three consecutive epochs.
Finalizing == {c \in Notarized : EndsInRun(c, 3)}

\* The paper's property: they agree up to their last block but one.
Consistency == \A a, b \in Finalizing : Compatible(Parent(a), Parent(b))

\* The post's stronger property: they agree on the last block too.
StrongConsistency == \A a, b \in Finalizing : Compatible(a, b)

\* Witnesses.
SomeBlockIsFinal == Finalizing # {}
FinalOutOfOrder == \E c \in Finalizing : ~IsValid(c)

Picture ==
    LET Marks(b) == MarkIf(b \in Notarized, "notarized") \cup
                    MarkIf(\E c \in Finalizing : IsPrefix(b, Parent(c)), "final")
    IN  TreePicture(Blocks, Leader, Marks)
=============================================================================
