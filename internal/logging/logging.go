// Package logging makes the logger of a manyfront process.
package logging

import (
	"fmt"
	"io"
	"sync"
	"time"

	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
	"go.uber.org/zap/zapgrpc"
	"google.golang.org/grpc/grpclog"
)

var installGRPC sync.Once

// New returns a logger that writes lines to w. The format is text or json; the
// level is debug, info, warn or error. The first logger also receives gRPC's own
// errors, so make it before any other use of gRPC.
func New(w io.Writer, format, level string) (*zap.Logger, error) {
	least, err := zapcore.ParseLevel(level)
	if err != nil || least > zapcore.ErrorLevel {
		return nil, fmt.Errorf("the log level is %q; use debug, info, warn or error", level)
	}
	out := zapcore.Lock(zapcore.AddSync(w))
	var core zapcore.Core
	switch format {
	case "text":
		core = &textCore{LevelEnabler: least, out: out}
	case "json":
		config := zap.NewProductionEncoderConfig()
		config.TimeKey, config.EncodeTime = "time", zapcore.RFC3339NanoTimeEncoder
		core = zapcore.NewCore(zapcore.NewJSONEncoder(config), out, least)
	default:
		return nil, fmt.Errorf("the log format is %q; use text or json", format)
	}
	logger := zap.New(core)
	installGRPC.Do(func() {
		quiet := logger.Named("grpc").WithOptions(zap.IncreaseLevel(zapcore.ErrorLevel))
		grpclog.SetLoggerV2(zapgrpc.NewLogger(quiet))
	})
	return logger, nil
}

// Sparse returns a logger that writes each message at most three times a
// minute, for events whose rate someone else decides.
func Sparse(logger *zap.Logger) *zap.Logger {
	return logger.WithOptions(zap.WrapCore(func(core zapcore.Core) zapcore.Core {
		return zapcore.NewSamplerWithOptions(core, time.Minute, 3, 0)
	}))
}
