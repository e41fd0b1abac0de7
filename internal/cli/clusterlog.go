package cli

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/quorate/quorate/internal/cluster"
	"github.com/quorate/quorate/internal/result"
	"github.com/quorate/quorate/internal/sim"
)

// defaultRecords is a few hundred epochs of four Streamlet nodes.
const defaultRecords = 5000

type clusterLogDetails struct {
	Protocol string `json:"protocol"`
	Records  int    `json:"records"`
	Checked  int    `json:"checked"`
	Steps    int    `json:"steps"`
}

func newClusterLog(a *app) *cobra.Command {
	cmd := clusterCommand("log", "Check what a stopped cluster did against the protocol's spec")
	cmd.Long = `Merge the records that the nodes stored into one log, and check that it is a
behaviour of the protocol's spec. The nodes must have stopped. The time grows
faster than the log, so by default only the start of a long run is checked.`
	cmd.Example = "  quorate cluster log demo --trace demo.ndjson"
	var trace outputPath
	cmd.Flags().Var(&trace, "trace", "write the log to `FILE`, for quorate conform")
	most := cmd.Flags().Uint("records", defaultRecords, "check the first `N` records; 0 means all")
	cmd.RunE = a.verdict(func(ctx context.Context, args []string) *result.Result {
		c, err := cluster.Open(clusterDir(args))
		if err != nil {
			return result.Failed(result.BadConfig, err)
		}
		return a.validateCluster(ctx, c, *most, string(trace))
	})
	return cmd
}

func (a *app) validateCluster(ctx context.Context, c *cluster.Cluster, most uint, tracePath string) *result.Result {
	start := time.Now()
	entries, err := c.Entries()
	if err == nil && len(entries) == 0 {
		err = fmt.Errorf("the nodes in %s have stored nothing yet", c.Dir)
	}
	if err != nil {
		return result.Failed(result.BadConfig, err)
	}
	details := &clusterLogDetails{Protocol: c.Committee.Protocol, Records: len(entries), Checked: len(entries)}
	if most != 0 && most < uint(len(entries)) {
		details.Checked = int(most)
	}
	a.progress.Status(fmt.Sprintf("checking %d records", details.Checked))
	v, err := sim.Validate(ctx, details.Protocol, len(c.Committee.Members), nil, entries[:details.Checked])
	if err != nil {
		return &result.Result{Verdict: result.Rejected, Message: "the records do not fit together: " + err.Error()}
	}
	r := v.Result
	r.Notes = append(r.Notes, fmt.Sprintf("The log has %d steps of %s, from %d records.", len(v.Steps), v.Spec, details.Checked))
	if details.Checked < details.Records {
		r.Warnings = append(r.Warnings, fmt.Sprintf("only the first %d of %d records were checked; --records 0 checks all", details.Checked, details.Records))
	}
	if tracePath != "" {
		if err := writeSteps(tracePath, v.Steps); err != nil {
			a.checkWrite(err)
			r.Warnings = append(r.Warnings, fmt.Sprintf("the log was not written: %v", err))
		} else {
			r.Notes = append(r.Notes, fmt.Sprintf("It is in %s. Its model: %s --config Log.cfg --const '%s'", tracePath, v.Spec, strings.Join(v.Constants, "' --const '")))
		}
	}
	details.Steps = len(v.Steps)
	a.details, r.Elapsed = details, time.Since(start)
	return r
}
