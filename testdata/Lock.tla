---- MODULE Lock ----
\* Clients take turns at a lock.
EXTENDS FiniteSets, Naturals
CONSTANT Client
VARIABLE holders

Init == holders = {}

Acquire(c) == holders = {} /\ holders' = {c}

Release(c) == c \in holders /\ holders' = holders \ {c}

Expire == holders # {} /\ holders' = {}

Next == Expire \/ \E c \in Client : Acquire(c) \/ Release(c)

Exclusive == Cardinality(holders) <= 1
====
