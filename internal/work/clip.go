package work

import (
	"strings"

	"github.com/manyfront/manyfront/internal/text/human"
)

const (
	maxErrorBytes = 4096
	maxCauseBytes = 1024
)

// ClipError makes text fit [Result.Error]: valid UTF-8, not empty and at most
// 4 KiB. Of a longer text it keeps the first line and the end.
func ClipError(text string) string {
	text = strings.TrimSpace(strings.ToValidUTF8(text, "\uFFFD"))
	if text == "" {
		return "the model failed and gave no reason"
	}
	if len(text) <= maxErrorBytes {
		return text
	}
	cause := human.FirstLine(text[:maxCauseBytes]) + "\n…"
	tail := text[len(text)-(maxErrorBytes-len(cause)):]
	return strings.ToValidUTF8(cause+tail, "") // either cut may have split a character
}
