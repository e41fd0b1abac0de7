package quorate_test

import (
	"strings"
	"sync"
	"testing"

	"github.com/quorate/quorate"
)

func TestRecorderWritesNilAsEmpty(t *testing.T) {
	var log strings.Builder
	quorate.NewRecorder(&log).Record(quorate.Step{
		Action: "null",
		Args:   []any{[]int(nil), `"null\`, map[int]bool(nil), true},
	})
	if want := `{"action":"null","args":[[],"\"null\\",[],true]}` + "\n"; log.String() != want {
		t.Errorf("got %s, want %s", log.String(), want)
	}
}

func TestRecorderStopsAtItsFirstFailure(t *testing.T) {
	var log strings.Builder
	recorder := quorate.NewRecorder(&log)
	recorder.Record(quorate.Step{Action: "Bad", Args: []any{func() {}}})
	recorder.Record(quorate.Step{Action: "Good"})
	if err := recorder.Err(); err == nil || !strings.Contains(err.Error(), "Bad") || log.Len() > 0 {
		t.Errorf("error %v, log %q", err, log.String())
	}
}

func TestRecorderKeepsConcurrentLinesWhole(t *testing.T) {
	var log strings.Builder
	recorder := quorate.NewRecorder(&log)
	var writers sync.WaitGroup
	for range 50 {
		writers.Go(func() { recorder.Record(quorate.Step{Action: "Tick"}) })
	}
	writers.Wait()
	if want := strings.Repeat(`{"action":"Tick"}`+"\n", 50); log.String() != want {
		t.Errorf("got %q", log.String())
	}
}
