package web

import (
	"bytes"
	"crypto/hmac"
	"crypto/md5"
	"crypto/rand"
	"encoding/base64"
	"encoding/binary"
	"net/http"
	"slices"
	"strings"
	"unicode/utf16"

	"golang.org/x/crypto/md4" //nolint:staticcheck // NTLM is defined by it

	"github.com/idmcheck/idmcheck/mocks/store"
)

// The layout of the messages is that of MS-NLMP, section 2.2.1.
const (
	ntlmSignature                          = "NTLMSSP\x00"
	ntlmNegotiate, ntlmChallenge, ntlmAuth = 1, 2, 3
	ntResponseAt, domainAt, userAt         = 20, 28, 36
	// ntlmFlags ask for Unicode, NTLM and extended session security.
	ntlmFlags = 0x00080201
)

func challenge(w http.ResponseWriter, offer string) {
	w.Header().Set("WWW-Authenticate", offer)
	http.Error(w, "401", http.StatusUnauthorized)
}

// serveNTLM plays a server in a domain whose one user is the configured test account.
func (s *Site) serveNTLM(w http.ResponseWriter, r *http.Request, page *page) {
	message, _ := base64.StdEncoding.DecodeString(strings.TrimPrefix(r.Header.Get("Authorization"), "NTLM "))
	kind := byte(0)
	if len(message) > len(ntlmSignature) && bytes.HasPrefix(message, []byte(ntlmSignature)) {
		kind = message[len(ntlmSignature)]
	}
	nonce, challenged := s.challenges.LoadAndDelete(r.RemoteAddr)
	switch {
	case kind == ntlmNegotiate:
		nonce := []byte(rand.Text()[:8])
		s.challenges.Store(r.RemoteAddr, nonce)
		reply := slices.Concat([]byte(ntlmSignature), []byte{ntlmChallenge, 0, 0, 0}, make([]byte, 8),
			binary.LittleEndian.AppendUint32(nil, ntlmFlags), nonce, make([]byte, 16))
		challenge(w, "NTLM "+base64.StdEncoding.EncodeToString(reply))
	case kind == ntlmAuth && challenged && s.provesPassword(message, nonce.([]byte)):
		page.write(w, "FIN", page.home())
	default:
		challenge(w, "NTLM")
	}
}

// provesPassword checks an NTLMv2 response (MS-NLMP, section 3.3.2).
func (s *Site) provesPassword(message, nonce []byte) bool {
	response := ntlmField(message, ntResponseAt)
	if len(response) < md5.Size || !bytes.EqualFold(ntlmField(message, userAt), wide(store.TestLogin)) {
		return false
	}
	hash := md4.New()
	hash.Write(wide(store.TestPassword))
	key := keyed(hash.Sum(nil), wide(strings.ToUpper(store.TestLogin)), ntlmField(message, domainAt))
	right := hmac.Equal(keyed(key, nonce, response[md5.Size:]), response[:md5.Size])
	if !right {
		s.WrongPasswords.Add(1)
	}
	return right
}

func ntlmField(message []byte, at int) []byte {
	if len(message) < at+8 {
		return nil
	}
	length, offset := int(binary.LittleEndian.Uint16(message[at:])), int(binary.LittleEndian.Uint16(message[at+4:]))
	return message[min(offset, len(message)):min(offset+length, len(message))]
}

func keyed(key []byte, parts ...[]byte) []byte {
	mac := hmac.New(md5.New, key)
	mac.Write(slices.Concat(parts...))
	return mac.Sum(nil)
}

func wide(s string) (encoded []byte) {
	for _, unit := range utf16.Encode([]rune(s)) {
		encoded = binary.LittleEndian.AppendUint16(encoded, unit)
	}
	return encoded
}
