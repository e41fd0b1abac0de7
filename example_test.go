package quorate_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/quorate/quorate"
)

func ExampleSpec_Check() {
	spec, err := quorate.Load("testdata/Lock.tla", quorate.Options{
		Constants: map[string]string{"Client": "1..3"},
	})
	if err != nil {
		log.Fatal(err)
	}
	result := spec.Check(context.Background(), quorate.CheckOptions{})
	fmt.Println(result.Verdict, result.Distinct)
	// Output: ok 4
}

func ExampleSpec_Conform() {
	// The program under test records what it does.
	var events bytes.Buffer
	recorder := quorate.NewRecorder(&events)
	recorder.Record(quorate.Step{Action: "Acquire", Args: []any{"ann"}})
	recorder.Record(quorate.Step{Action: "Release", State: map[string]any{"holders": []string{}}})

	spec, err := quorate.Load("testdata/Lock.tla", quorate.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result := spec.Conform(context.Background(), &events, quorate.ConformOptions{})
	fmt.Println(result.Verdict, result.Unexercised)
	// Output: ok [Expire]
}

func ExampleSpec_Conform_rejected() {
	spec, err := quorate.Load("testdata/Lock.tla", quorate.Options{})
	if err != nil {
		log.Fatal(err)
	}
	const events = `{"action": "Acquire", "args": ["ann"]}
{"action": "Acquire", "args": ["bob"]}`

	result := spec.Conform(context.Background(), strings.NewReader(events), quorate.ConformOptions{})
	fmt.Println(result.Verdict, "at line", result.Line)

	result = spec.Conform(context.Background(), strings.NewReader(events), quorate.ConformOptions{Hidden: []string{"Expire"}})
	fmt.Println(result.Verdict, "if a lease may expire unlogged")
	// Output:
	// rejected at line 2
	// ok if a lease may expire unlogged
}

func ExampleRecorder() {
	recorder := quorate.NewRecorder(os.Stdout)
	recorder.Record(quorate.Step{Action: "Acquire", Args: []any{"ann"}, State: map[string]any{"holders": []string{"ann"}}})
	if err := recorder.Err(); err != nil {
		log.Fatal(err)
	}
	// Output: {"action":"Acquire","args":["ann"],"state":{"holders":["ann"]}}
}
