package load

import "github.com/quorate/quorate/internal/source"

// translated gives the text to parse for a file.
func (l *loader) translated(file *source.File) (*source.File, error) {
	return file, nil
}

func impure(module, name string) bool {
	return module == "Randomization" || module == "IOUtils" || module == "CSV" || module == "Json" ||
		module == "TLC" && (name == "RandomElement" || name == "JavaTime")
}
