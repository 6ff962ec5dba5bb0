// Package plugin holds the settings of the user's own model, as a study gives them.
// Its packages executable and grpcclient run the model.
package plugin

import (
	"cmp"
	"fmt"
	"maps"
	"net"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/evaluator/plugin/deck"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/work"
)

// A Protocol is the way in which points reach a model and outcomes return.
type Protocol string

// The protocols.
const (
	JSON   Protocol = "json"
	Lines  Protocol = "lines"
	Files  Protocol = "files"
	Dakota Protocol = "dakota"
	GRPC   Protocol = "grpc"
	// Manual runs no model: the user evaluates the points.
	Manual Protocol = "manual"
)

// Config is the evaluator of a study, tagged as package options describes.
type Config struct {
	Protocol Protocol      `yaml:"protocol" enum:"json,lines,files,dakota,grpc,manual" doc:"How points reach the model and outcomes return."`
	Command  []string      `yaml:"command" doc:"The program and its arguments, run without a shell."`
	Timeout  time.Duration `yaml:"timeout" doc:"The longest that one attempt may take; no limit if left out."`
	Retries  int           `yaml:"retries" min:"0" doc:"How many more attempts a point gets after a failure."`

	Grace time.Duration `yaml:"grace" doc:"How long a model has to clean up, between SIGTERM and SIGKILL."`

	Env          map[string]string `yaml:"env" doc:"Environment variables to add."`
	Link         []string          `yaml:"link" path:"true" doc:"Files, folders or patterns to link into each work folder."`
	Copy         []string          `yaml:"copy" path:"true" doc:"Files, folders or patterns to copy into each work folder."`
	Collect      []string          `yaml:"collect" doc:"Files, folders or patterns in the work folder to bring into the run, with the whole log."`
	WorkDir      string            `yaml:"work_dir" path:"true" doc:"Where work folders are made; the temporary folder if left out."`
	Keep         string            `yaml:"keep" enum:"failed,all,none" doc:"Which work folders stay."`
	KeepLimit    int               `yaml:"keep_limit" min:"0" doc:"How many folders of failed attempts stay."`
	KeepLimitMiB int               `yaml:"keep_limit_mib" min:"0" doc:"How many MiB those folders may hold together; past it their largest files go."`
	MaxOutputMiB int               `yaml:"max_output_mib" min:"1" doc:"An evaluation that prints more than this many MiB fails."`

	Inputs     []Input     `yaml:"inputs" doc:"For files: the input files to render from templates."`
	Outputs    []deck.Rule `yaml:"outputs" doc:"For files: where each objective, constraint and output is read."`
	FailOn     []Alarm     `yaml:"fail_on" doc:"For files: output that marks an attempt as failed."`
	ExitCodes  []int       `yaml:"exit_codes" doc:"For files: the exit statuses that mean success; 0 if left out."`
	Delimiters []string    `yaml:"delimiters" doc:"The two marks around a placeholder; double braces if left out."`

	Aprepro        bool   `yaml:"aprepro" doc:"For dakota: write the parameters file in aprepro form."`
	Labeled        bool   `yaml:"labeled" doc:"For dakota: every result must be labelled with its name."`
	ParametersFile string `yaml:"parameters_file" doc:"For dakota: the name of the parameters file; params.in if left out."`
	ResultsFile    string `yaml:"results_file" doc:"For dakota: the name of the results file; results.out if left out."`

	ParametersFormat   string   `yaml:"parameters_format" enum:"standard,aprepro,json" doc:"For dakota: the form of the parameters file; standard if left out."`
	ResultsFormat      string   `yaml:"results_format" enum:"standard,json" doc:"For dakota: the form of the results file; either if left out."`
	VariableOrder      string   `yaml:"variable_order" enum:"type,study" doc:"For dakota: write the variables by type, reals first, or in the study's order; by type if left out."`
	Verbatim           bool     `yaml:"verbatim" doc:"For dakota: do not add the names of the two files to the command."`
	FileTag            bool     `yaml:"file_tag" doc:"For dakota: end the names of the two files with the evaluation's id."`
	AnalysisComponents []string `yaml:"analysis_components" doc:"For dakota: texts to pass on in the parameters file."`

	Processes    string        `yaml:"processes" doc:"For grpc: how many processes share the slots; a number, or slots for one each."`
	StartTimeout time.Duration `yaml:"start_timeout" doc:"For grpc: how long a plug-in may take to start; 2 minutes if left out."`
	Address      string        `yaml:"address" doc:"For grpc: HOST:PORT or unix:/path of an evaluator that is already running."`
	CAFile       string        `yaml:"ca_file" path:"true" doc:"For grpc: reach the address over TLS, trusting these certificates."`
	Insecure     bool          `yaml:"insecure" doc:"For grpc: allow an address on another host without TLS."`

	Host Host `yaml:"-"`
}

// An Input is a file that is rendered into each work folder.
type Input struct {
	Template string `yaml:"template" path:"true" required:"true" doc:"The template."`
	File     string `yaml:"file" doc:"The name in the work folder; the template's, less .tmpl, .tpl or .template, if left out."`
}

// Name returns the file's name in the work folder.
func (input Input) Name() string {
	base := filepath.Base(input.Template)
	if extension := filepath.Ext(base); slices.Contains([]string{".tmpl", ".tpl", ".template"}, extension) {
		base = strings.TrimSuffix(base, extension)
	}
	return filepath.Clean(cmp.Or(input.File, base))
}

// An Alarm is output that marks an attempt as failed.
type Alarm struct {
	File    string `yaml:"file" doc:"The file in the work folder to search; standard output if left out."`
	Pattern string `yaml:"pattern" required:"true" doc:"A regular expression for one line."`
	Later   bool   `yaml:"later" doc:"A match means not now, as when no licence is free: the point waits, and loses no try."`
}

// Host is what the command that opens a model adds to the study's settings.
type Host struct {
	// Slots is how many evaluations will run at once. With 0, the model is only described.
	Slots int
	// Logger may be nil.
	Logger *zap.Logger
	// Trace, if set, is told what an executable was sent and what it gave back.
	Trace func(key work.Key, sent, received string)
	// Opened, if set, is given the model's files once they are found.
	Opened func(ModelFiles)
}

// ModelFiles tells what a model is made of at this moment.
type ModelFiles interface {
	// PresentIdentity is the identity that the model would have if it were opened now.
	PresentIdentity() map[string]string
	Version() work.ModelVersion
}

// Log returns the logger, or one that discards.
func (h *Host) Log() *zap.Logger {
	if h.Logger == nil {
		return zap.NewNop()
	}
	return h.Logger
}

// DefaultConfig returns the settings of a study that gives none.
func DefaultConfig() Config {
	return Config{Protocol: JSON, Retries: 2, Keep: "failed", KeepLimit: 20, KeepLimitMiB: 1024, Grace: 5 * time.Second, MaxOutputMiB: 256, Host: Host{Slots: 1}}
}

// Validate returns the first fault that the tags cannot express. It reads no files.
func (c *Config) Validate() error {
	if err := cmp.Or(c.validateOwners(), c.validateCollect()); err != nil {
		return err
	}
	if c.Address != "" {
		return c.validateAddress()
	}
	if len(c.Command) == 0 || c.Command[0] == "" {
		return options.Errorf("command", "the command is missing; give the program and its arguments, such as [python3, model.py]")
	}
	for _, name := range slices.Sorted(maps.Keys(c.Env)) {
		if name == "" || strings.ContainsAny(name, "=\x00") {
			return options.Errorf("env", "%q cannot name an environment variable; write env: {NAME: value}", name)
		}
	}
	if count, err := strconv.Atoi(c.Processes); c.Processes != "" && c.Processes != "slots" && (err != nil || count < 1) {
		return options.Errorf("processes", "%q is not a count; give a whole number from 1, or slots", c.Processes)
	}
	if c.Delimiters != nil && (len(c.Delimiters) != 2 || slices.Contains(c.Delimiters, "")) {
		return options.Errorf("delimiters", "give the opening and the closing mark, such as ['<<', '>>']")
	}
	if c.Aprepro && c.ParametersFormat != "" && c.ParametersFormat != "aprepro" {
		return options.Errorf("aprepro", "parameters_format asks for the form %s; remove one of the two keys", c.ParametersFormat)
	}
	return nil
}

// validateOwners refuses keys that the chosen protocol would ignore.
func (c *Config) validateOwners() error {
	for _, key := range []struct {
		name  string
		owner Protocol
		given bool
	}{
		{"inputs", Files, c.Inputs != nil}, {"outputs", Files, c.Outputs != nil}, {"fail_on", Files, c.FailOn != nil},
		{"exit_codes", Files, c.ExitCodes != nil},
		{"aprepro", Dakota, c.Aprepro}, {"labeled", Dakota, c.Labeled},
		{"parameters_file", Dakota, c.ParametersFile != ""}, {"results_file", Dakota, c.ResultsFile != ""},
		{"parameters_format", Dakota, c.ParametersFormat != ""}, {"results_format", Dakota, c.ResultsFormat != ""},
		{"variable_order", Dakota, c.VariableOrder != ""}, {"verbatim", Dakota, c.Verbatim}, {"file_tag", Dakota, c.FileTag},
		{"analysis_components", Dakota, c.AnalysisComponents != nil},
		{"processes", GRPC, c.Processes != ""}, {"start_timeout", GRPC, c.StartTimeout != 0}, {"address", GRPC, c.Address != ""},
	} {
		if key.given && key.owner != c.Protocol {
			return options.Errorf(key.name, "this key belongs to the protocol %s, not %s; remove it, or set protocol: %[1]s", key.owner, c.Protocol)
		}
	}
	if c.Address == "" && (c.CAFile != "" || c.Insecure) {
		return options.Errorf("", "ca_file and insecure apply to an address; give one, or remove them")
	}
	return nil
}

func (c *Config) validateAddress() error {
	if len(c.Command)+len(c.Link)+len(c.Copy)+len(c.Env)+len(c.Processes)+len(c.Delimiters) > 0 {
		return options.Errorf("address", "an evaluator that is already running takes no command, processes, env, delimiters, link or copy; remove them, or the address")
	}
	if strings.HasPrefix(c.Address, "unix:") {
		return nil
	}
	host, port, err := net.SplitHostPort(c.Address)
	if _, portErr := strconv.ParseUint(port, 10, 16); err != nil || portErr != nil || host == "" {
		return options.Errorf("address", "%q is not an address; give HOST:PORT or unix:/path", c.Address)
	}
	if host != "localhost" && !net.ParseIP(host).IsLoopback() && c.CAFile == "" && !c.Insecure {
		return options.Errorf("address", "points would cross the network to %s unprotected; set ca_file for TLS, or insecure: true", host)
	}
	return nil
}

// ItemKey returns the path of an element of a list, for [options.Errorf].
func ItemKey(list string, index int) string { return fmt.Sprintf("%s.%d", list, index) }
