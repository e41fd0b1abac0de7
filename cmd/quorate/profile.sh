#!/bin/sh
# Remakes default.pgo, which `go build` uses to optimise the binary. Run it after
# changing the evaluator or the search; a stale profile only costs speed.
set -eu
cd "$(dirname "$0")/../.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
go build -pgo=off -o "$work/quorate" ./cmd/quorate

profile() {
	name=$1
	shift
	"$work/quorate" check -I protocols/common --workers 1 --cpuprofile "$work/$name.prof" "$@" >/dev/null
}

profile crash protocols/streamlet/CrashStreamlet.tla --const MaxEpoch=4
profile scheduled protocols/streamlet/ScheduledStreamlet.tla --const MaxEpoch=7 --const GSE=4
profile sailfish protocols/sailfish/Sailfish.tla
profile ben-or protocols/benor/BenOr.tla --init Init --const MaxRound=2
go tool pprof -proto "$work"/*.prof >"$work/merged"
mv "$work/merged" cmd/quorate/default.pgo
