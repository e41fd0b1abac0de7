// Package quorate checks TLA+ and PlusCal specs from Go, and checks that a
// program's log is a behaviour of its spec.
//
// [Load] reads a spec. [Spec.Check] searches all its states. A [Recorder] writes
// down what a program does, and [Spec.Conform] judges that log.
package quorate
