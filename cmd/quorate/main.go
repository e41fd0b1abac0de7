// Command quorate checks TLA+ and PlusCal specifications.
package main

import (
	"os"

	"github.com/quorate/quorate/internal/cli"
)

func main() { os.Exit(cli.Main()) }
