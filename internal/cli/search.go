package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/quorate/quorate/internal/ir"
	"github.com/quorate/quorate/internal/result"
	"github.com/quorate/quorate/internal/source"
)

// searchFlags are the flags of the exhaustive search.
type searchFlags struct {
	model *modelFlags
}

func addSearchFlags(_ *cobra.Command, model *modelFlags) *searchFlags {
	return &searchFlags{model: model}
}

func (s *searchFlags) run(context.Context, *app, *ir.Spec) *result.Result {
	return result.NotSupported(source.Span{}, "the search is not built yet")
}
