package cli

import (
	"strings"
	"testing"
)

func TestProgramNamedTLC(t *testing.T) {
	for name, want := range map[string]int{"/usr/bin/tlc": 1, "TLC.exe": 1, "quorate": 2} {
		var out strings.Builder
		if exit := Run(t.Context(), arguments([]string{name, "-workers", "2"}), nil, &out, &out); exit != want {
			t.Errorf("%s: exit %d, want %d\n%s", name, exit, want, &out)
		}
	}
}
