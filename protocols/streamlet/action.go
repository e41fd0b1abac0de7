package streamlet

import (
	"encoding/json"

	"github.com/quorate/quorate/protocols/consensus"
)

// Link is one block of a Chain.
type Link struct {
	Epoch uint64   `json:"epoch"`
	Txs   []string `json:"txs"`
}

// Chain names a block by all its ancestors, oldest first and without genesis.
type Chain []Link

// Signed is a proposal or a vote.
type Signed struct {
	Kind   string `json:"kind"` // "propose" or "vote"
	Signer int    `json:"signer"`
	Chain  Chain  `json:"chain"`
}

// Action is one step of ByzantineStreamlet.tla. Name says which fields it uses.
type Action struct {
	Name    string
	Node    int      // all but Deliver, Drop and AdvanceEpoch
	Index   int      // RegisterVote, RegisterProposal, Deliver, Drop
	Chain   Chain    // Propose, Vote, FinalizeBlock
	Txs     []string // Propose, Vote
	Block   Link     // FinalizeBlock
	Message Signed   // DishonestStep
}

// Step returns the action as a line for `quorate conform`.
func (a Action) Step() consensus.Step {
	node, index := consensus.Number(a.Node), consensus.Number(a.Index)
	switch a.Name {
	case "Propose", "Vote":
		return consensus.NewStep(a.Name, node, argument(append(Chain{}, a.Chain...)), argument(append([]string{}, a.Txs...)))
	case "RegisterVote", "RegisterProposal":
		return consensus.NewStep(a.Name, node, index)
	case "FinalizeBlock":
		return consensus.NewStep(a.Name, node, argument(append(Chain{}, a.Chain...)), argument(a.Block))
	case "DishonestStep":
		return consensus.NewStep(a.Name, node, argument(a.Message))
	case "Deliver", "Drop":
		return consensus.NewStep(a.Name, index)
	}
	return consensus.NewStep(a.Name)
}

func argument[T Chain | Link | Signed | []string](v T) json.RawMessage {
	text, err := json.Marshal(v)
	if err != nil {
		panic(err) // these types hold only strings and numbers
	}
	return text
}
