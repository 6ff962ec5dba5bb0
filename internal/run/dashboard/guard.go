package dashboard

import (
	"crypto/subtle"
	"net"
	"net/http"
	"net/netip"
	"slices"
	"strings"
)

// guard refuses a request that calls the server by a strange name. That is how a
// web site would reach it, by pointing a name of its own at this address. An IP
// address cannot be pointed anywhere, so probes and scrapers may use any.
func guard(names []string, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Cache-Control", "no-store")
		header.Set("Content-Security-Policy", "frame-ancestors 'none'")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("Referrer-Policy", "no-referrer")
		header.Set("X-Content-Type-Options", "nosniff")
		host := bareHost(r.Host)
		_, err := netip.ParseAddr(host)
		if err != nil && (host == "" || !slices.ContainsFunc(names, func(name string) bool { return bareHost(name) == host })) {
			http.Error(w, "This server is not known by that name. Use its IP address, or start it with --http-host NAME.",
				http.StatusForbidden)
			return
		}
		next.ServeHTTP(w, r)
	})
}

func bareHost(address string) string {
	if host, _, err := net.SplitHostPort(address); err == nil {
		address = host
	}
	return strings.ToLower(strings.Trim(address, "[]."))
}

// withToken takes the token from the URL or from a bearer header. A cookie would
// also go to every other port of the host.
func withToken(token string, next http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		given, bearer := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer ")
		if !bearer {
			given = r.URL.Query().Get("token")
		}
		// A plus sign that is pasted into a URL arrives as a space.
		given = strings.ReplaceAll(given, " ", "+")
		if token != "" && subtle.ConstantTimeCompare([]byte(given), []byte(token)) != 1 {
			w.Header().Set("WWW-Authenticate", "Bearer")
			http.Error(w, "This page needs its token. Open the URL that the coordinator logged, "+
				"or add ?token= and the content of its --http-token-file.", http.StatusUnauthorized)
			return
		}
		next(w, r)
	}
}
