-------------------------------- MODULE Dags --------------------------------
(* Round-based DAGs.  A vertex is <<node, round>>.  An edge <<v, w>> says  *)
(* that v refers to w, which lies in the round before.                     *)
EXTENDS Integers, Sequences

Author(v) == v[1]
Round(v) == v[2]

\* The nodes whose vertices of the round before are referred to by any of `from`.
ReferredTo(edges, nodes, from, r) ==
    {p \in nodes : \E n \in from : <<<<n, r>>, <<p, r - 1>>>> \in edges}

\* The nodes whose vertices of round `to` can be reached from the vertices
\* that the nodes `from` made in round r.
RECURSIVE Reached(_, _, _, _, _)
Reached(edges, nodes, from, r, to) ==
    IF r <= to THEN from
    ELSE Reached(edges, nodes, ReferredTo(edges, nodes, from, r), r - 1, to)

HasPath(edges, nodes, v, w) ==
    /\ Round(w) <= Round(v)
    /\ Author(w) \in Reached(edges, nodes, {Author(v)}, Round(v), Round(w))

\* The causal history of v: everything that it leads to, and v itself.
History(edges, nodes, v) ==
    UNION {{<<n, r>> : n \in Reached(edges, nodes, {Author(v)}, Round(v), r)} : r \in 1..Round(v)}

\* Vertices by round, then by node: a topological order that all agree on.
RECURSIVE InOrder(_)
InOrder(vertices) ==
    IF vertices = {} THEN <<>>
    ELSE LET first == CHOOSE v \in vertices : \A w \in vertices :
                          \/ Round(v) < Round(w)
                          \/ Round(v) = Round(w) /\ Author(v) <= Author(w)
         IN  <<first>> \o InOrder(vertices \ {first})

\* A drawing for the trace viewer: one column a round, one lane a node.
DagPicture(vertices, edges, Marks(_)) ==
    [nodes |-> {[id |-> v, lane |-> Author(v), rank |-> Round(v), marks |-> Marks(v)] : v \in vertices},
     edges |-> {[from |-> e[1], to |-> e[2]] : e \in edges}]
=============================================================================
