package membership

import (
	"crypto/tls"
	"io"
	"log"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/hashicorp/memberlist"
)

// The first byte inside a tunnelled connection says what follows.
const (
	carriesStream byte = 's'
	carriesPacket byte = 'p'

	maxPacketBytes = 64 << 10
	maxSendsAtOnce = 64
)

// A tunnel carries gossip over mutual TLS, for a cluster that has a CA but no
// shared secret to encrypt it with. Each packet takes a connection of its own,
// and UDP is ignored.
type tunnel struct {
	*transport
	tls     *tls.Config
	logger  *log.Logger
	packets chan *memberlist.Packet
	streams chan net.Conn
	sending chan struct{}
	closed  chan struct{}
	close   sync.Once
}

func newTunnel(direct *transport, config *tls.Config, logger *log.Logger) *tunnel {
	t := &tunnel{
		transport: direct, tls: config, logger: logger,
		packets: make(chan *memberlist.Packet), streams: make(chan net.Conn),
		sending: make(chan struct{}, maxSendsAtOnce), closed: make(chan struct{}),
	}
	go func() {
		for {
			select {
			case conn := <-direct.StreamCh():
				go t.accept(conn)
			case <-direct.PacketCh():
			case <-t.closed:
				return
			}
		}
	}()
	return t
}

func (t *tunnel) PacketCh() <-chan *memberlist.Packet { return t.packets }
func (t *tunnel) StreamCh() <-chan net.Conn           { return t.streams }

func (t *tunnel) Shutdown() error {
	defer t.close.Do(func() { close(t.closed) })
	return t.transport.Shutdown()
}

func (t *tunnel) DialTimeout(address string, timeout time.Duration) (net.Conn, error) {
	return t.dial(address, timeout, []byte{carriesStream})
}

// WriteTo returns at once and may lose the packet, as UDP does.
func (t *tunnel) WriteTo(packet []byte, address string) (time.Time, error) {
	select {
	case t.sending <- struct{}{}:
		message := slices.Concat([]byte{carriesPacket}, packet)
		go func() {
			defer func() { <-t.sending }()
			if conn, err := t.dial(address, time.Second, message); err == nil {
				_ = conn.Close()
			}
		}()
	default:
	}
	return time.Now(), nil
}

func (t *tunnel) dial(address string, timeout time.Duration, opening []byte) (net.Conn, error) {
	raw, err := t.transport.DialTimeout(address, timeout)
	if err != nil {
		return nil, err
	}
	conn := tls.Client(raw, t.tls)
	_ = conn.SetDeadline(time.Now().Add(timeout))
	if _, err := conn.Write(opening); err != nil {
		_ = conn.Close()
		return nil, err
	}
	return conn, nil
}

func (t *tunnel) accept(raw net.Conn) {
	conn := tls.Server(t.own(raw), t.tls)
	_ = conn.SetDeadline(time.Now().Add(exchangeTimeout))
	var carries [1]byte
	_, err := io.ReadFull(conn, carries[:])
	switch {
	case err != nil:
		t.logger.Printf("no secure connection: %v from=%s", err, raw.RemoteAddr())
	case carries[0] == carriesStream:
		select {
		case t.streams <- conn:
			return
		case <-t.closed:
		}
	case carries[0] == carriesPacket:
		if packet, err := io.ReadAll(io.LimitReader(conn, maxPacketBytes)); err == nil && len(packet) > 0 {
			select {
			case t.packets <- &memberlist.Packet{Buf: packet, From: raw.RemoteAddr(), Timestamp: time.Now()}:
			case <-t.closed:
			}
		}
	}
	_ = conn.Close()
}
