package cli

import (
	"encoding/json"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/quorate/quorate/internal/source"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"quorate": func() { os.Exit(Main()) }})
}

// TestScripts runs testdata/script. Beside testscript's own commands there are:
//
//	exits CODE ARGS...    run quorate and demand that exit code; under --json, one object too
//	resave FILE FORMAT    save FILE as utf16, bom, crlf or latin1
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  "testdata/script",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "resave": resave},
		Setup: func(env *testscript.Env) error {
			// The race detector would otherwise pause for a second at every exit.
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
	})
}

func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	if err := ts.Exec("quorate", args[1:]...); err != nil {
		exit, ok := err.(interface{ ExitCode() int })
		if !ok {
			ts.Fatalf("%v", err)
		}
		code = exit.ExitCode()
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
	if asksForJSON(args) {
		ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &map[string]json.RawMessage{}))
	}
}

func resave(ts *testscript.TestScript, _ bool, args []string) {
	format, known := map[string]source.Format{
		"utf16":  {Encoding: source.UTF16LE, BOM: true, LineEnd: "\r\n"},
		"bom":    {BOM: true},
		"crlf":   {LineEnd: "\r\n"},
		"latin1": {Encoding: source.Latin1},
	}[args[1]]
	if !known {
		ts.Fatalf("unknown format in: %s", strings.Join(args, " "))
	}
	file, err := source.Read(ts.MkAbs(args[0]))
	ts.Check(err)
	data, err := format.Encode(file.Text)
	ts.Check(err)
	ts.Check(os.WriteFile(file.Path, data, 0o600))
}
