package pluscal

import (
	"fmt"
	"hash/crc32"
	"regexp"
	"slices"
	"strings"

	"github.com/quorate/quorate/internal/source"
)

// Edit replaces the bytes of a file's text from Start up to End.
type Edit struct {
	Start, End int
	Text       string
}

// Translate returns the edit that brings a file's translation up to date,
// adding the markers if they are missing. The edit is empty when the
// translation differs from a fresh one in layout alone. Options are words as in
// a "PlusCal options" statement, and override the file's.
func Translate(file *source.File, options []string) (Edit, error) {
	o := survey(file)
	r := reporter{file}
	switch {
	case o.algorithm < 0:
		return Edit{}, source.Diagnostics{r.errorf(extent{}, "this file has no PlusCal algorithm").
			WithHint(`an algorithm starts with "--algorithm" or "--fair algorithm", inside a (* comment *)`)}
	case !o.marked() && o.begin != extent{}:
		return Edit{}, source.Diagnostics{r.errorf(o.begin, "this marker has no partner").
			WithHint(`put the line "\* END TRANSLATION" after the old translation`)}
	}
	w, diagnostics := translate(file, o.algorithm, options)
	if w == nil {
		return Edit{}, diagnostics
	}
	translation := string(w.out)
	if !o.marked() {
		at := o.insertionPoint(file.Text)
		translation = `\* BEGIN TRANSLATION` + "\n" + translation + `\* END TRANSLATION` + "\n"
		if at > 0 && file.Text[at-1] != '\n' {
			translation = "\n" + translation
		}
		return Edit{Start: at, End: at, Text: translation}, nil
	}
	old := o.between()
	if old.start <= o.algorithm && o.algorithm < old.end {
		return Edit{}, source.Diagnostics{r.errorf(o.begin, "the algorithm lies between the markers, and would be overwritten").
			WithHint("move it above this line")}
	}
	if sameTokens(file, old, translation) {
		return Edit{}, nil
	}
	return withChecksums(file, o.begin, Edit{Start: old.start, End: old.end, Text: translation}), nil
}

// sameTokens reports whether part of a file holds translation, with lists aligned alike.
func sameTokens(file *source.File, part extent, translation string) (same bool) {
	defer catch(new(source.Diagnostics))
	found := newScanner(file, part.start, part.end).all()
	wanted := newScanner(source.NewFile("", translation), 0, len(translation)).all()
	return slices.EqualFunc(found, wanted, sameText) && slices.Equal(listEnds(found), listEnds(wanted))
}

// withChecksums extends an edit to the checksums on the opening marker, so
// that other tools do not take the new translation for a stale one. That of the
// algorithm depends on the standard translator's internals, so it is switched off.
func withChecksums(file *source.File, marker extent, edit Edit) Edit {
	pattern := regexp.MustCompile(`(?i)\(\s*ch(?:ec)?ksum\(p(?:lus)?cal\)[^()]*ch(?:ec)?ksum\(tla\+?\)[^()]*\)`)
	m := pattern.FindStringIndex(file.Text[marker.start:marker.end])
	if m == nil {
		return edit
	}
	sum := crc32.ChecksumIEEE([]byte(strings.ReplaceAll(edit.Text, "\n", "")))
	sums := fmt.Sprintf(`(chksum(pcal) \in STRING /\ chksum(tla) = "%x")`, sum)
	return Edit{Start: marker.start + m[0], End: edit.End, Text: sums + file.Text[marker.start+m[1]:edit.Start] + edit.Text}
}
