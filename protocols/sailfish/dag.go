package sailfish

import "slices"

// dag is the certified vertices that a node has delivered. It holds the parents
// of everything that it holds.
type dag struct {
	nodes  int
	quorum int
	// commitVotes is how many votes commit a leader.
	commitVotes int
	rounds      []layer // from round 1
	lastLeader  uint64  // the round of the latest leader in the log
}

// layer is one round.
type layer struct {
	authors  members
	vertices []endorsed // by author
	logged   members
}

func newDAG(nodes int) dag {
	quorum := nodes - (nodes-1)/3
	return dag{nodes: nodes, quorum: quorum, commitVotes: quorum}
}

func (d *dag) leader(round uint64) int { return int((round - 1) % uint64(d.nodes)) }

func (d *dag) top() uint64 { return uint64(len(d.rounds)) }

func (d *dag) authors(round uint64) members {
	if round == 0 || round > d.top() {
		return 0
	}
	return d.rounds[round-1].authors
}

func (d *dag) holds(p place) bool { return d.authors(p.round).has(p.author) }

func (d *dag) at(p place) endorsed { return d.rounds[p.round-1].vertices[p.author] }

func (d *dag) add(v endorsed) {
	if v.round > d.top() {
		d.rounds = append(d.rounds, layer{vertices: make([]endorsed, d.nodes)})
	}
	round := &d.rounds[v.round-1]
	round.authors, round.vertices[v.author] = round.authors.with(v.author), v
}

// connects reports whether the DAG holds exactly the vertices that v refers to.
func (d *dag) connects(v *vertex) bool {
	for i, parent := range v.parents.list() {
		if p := (place{parent, v.round - 1}); !d.holds(p) || d.at(p).hash != v.parentHashes[i] {
			return false
		}
	}
	return v.round == 1 || v.parents != 0
}

// voters returns those of the nodes whose vertex of the next round refers to this round's leader.
func (d *dag) voters(nodes members, round uint64) (voters members) {
	for _, node := range nodes.list() {
		if d.at(place{node, round + 1}).parents.has(d.leader(round)) {
			voters = voters.with(node)
		}
	}
	return voters
}

// voteIsJustified is the no-vote rule for a vertex of the round with these parents.
func (d *dag) voteIsJustified(round uint64, parents members) bool {
	if round <= 2 || !parents.has(d.leader(round-1)) {
		return true
	}
	voters := d.voters(parents, round-2)
	return voters.has(d.leader(round-1)) || (parents&^voters).size() >= d.quorum
}

// skipIsJustified is the no-vote rule for the round's leader, which has no vertex there yet.
func (d *dag) skipIsJustified(round uint64) bool {
	others := d.authors(round)
	return (others &^ d.voters(others, round-1)).with(d.leader(round)).size() >= d.quorum
}

// isValid reports whether a vertex that connects keeps the rules that others can check.
func (d *dag) isValid(v *vertex) bool {
	return v.round == 1 || v.parents.size() >= d.quorum && d.voteIsJustified(v.round, v.parents)
}

func (d *dag) commits(round uint64, parents members) bool {
	return round > 2 && d.voters(parents, round-2).size() >= d.commitVotes
}

func (d *dag) parentsOf(nodes members, round uint64) (parents members) {
	for _, node := range nodes.list() {
		parents |= d.at(place{node, round}).parents
	}
	return parents
}

// commit extends the log up to the round's leader, and returns what it adds: first
// each earlier leader that this one leads to, and before each leader its history.
func (d *dag) commit(round uint64) []*vertex {
	var leaders []uint64
	for reached := members(0).with(d.leader(round)); round > d.lastLeader; round-- {
		if reached.has(d.leader(round)) {
			leaders, reached = append(leaders, round), members(0).with(d.leader(round))
		}
		reached = d.parentsOf(reached, round)
	}
	var added []*vertex
	for _, d.lastLeader = range slices.Backward(leaders) {
		added = append(added, d.logHistory(d.lastLeader)...)
	}
	return added
}

// logHistory lists the leader's history that is not yet in the log, by round and then by node.
func (d *dag) logHistory(round uint64) []*vertex {
	var history []*vertex
	for reached := members(0).with(d.leader(round)); reached != 0; round-- {
		reached &^= d.rounds[round-1].logged
		d.rounds[round-1].logged |= reached
		for _, node := range slices.Backward(reached.list()) {
			history = append(history, d.at(place{node, round}).vertex)
		}
		reached = d.parentsOf(reached, round)
	}
	slices.Reverse(history)
	return history
}
