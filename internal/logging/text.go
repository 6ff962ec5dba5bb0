package logging

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"go.uber.org/zap/zapcore"
)

// A textCore writes "15:04:05 WARN message key=value", always on one line.
type textCore struct {
	zapcore.LevelEnabler
	out    zapcore.WriteSyncer
	fields []zapcore.Field
}

func (c *textCore) With(fields []zapcore.Field) zapcore.Core {
	return &textCore{LevelEnabler: c.LevelEnabler, out: c.out, fields: slices.Concat(c.fields, fields)}
}

func (c *textCore) Check(entry zapcore.Entry, checked *zapcore.CheckedEntry) *zapcore.CheckedEntry {
	if c.Enabled(entry.Level) {
		return checked.AddCore(entry, c)
	}
	return checked
}

func (c *textCore) Write(entry zapcore.Entry, fields []zapcore.Field) error {
	words := []string{entry.Time.Format(time.TimeOnly)}
	if entry.Level != zapcore.InfoLevel {
		words = append(words, entry.Level.CapitalString())
	}
	if entry.LoggerName != "" {
		words = append(words, entry.LoggerName+":")
	}
	words = append(words, printable(entry.Message))
	for _, field := range slices.Concat(c.fields, fields) {
		values := zapcore.NewMapObjectEncoder()
		field.AddTo(values)
		if value, ok := values.Fields[field.Key]; ok {
			words = append(words, field.Key+"="+delimited(printable(fmt.Sprint(value))))
		}
	}
	_, err := c.out.Write([]byte(strings.Join(words, " ") + "\n"))
	return err
}

func (c *textCore) Sync() error { return c.out.Sync() }

// printable escapes what would break the line or steer a terminal.
func printable(text string) string {
	var out strings.Builder
	for _, r := range text {
		if strconv.IsPrint(r) {
			out.WriteRune(r)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return out.String()
}

// delimited quotes a value of several words. Quotes inside it stay as they are,
// since people read these lines; programs read the JSON format.
func delimited(value string) string {
	if value == "" || strings.Contains(value, " ") {
		return `"` + value + `"`
	}
	return value
}
