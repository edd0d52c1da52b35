package tns

import (
	"bytes"
	"cmp"
	"crypto/aes"
	"crypto/cipher"
	"crypto/pbkdf2"
	"crypto/rand"
	"crypto/sha512"
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const (
	verifier12c   = 18453
	versionNumber = 0x0C100200
)

type challenge struct{ key, mix, serverKey []byte }

type logonRequest struct {
	user, client         string
	clientKey, encrypted []byte
}

func (c *connection) readLogon() (request logonRequest) {
	c.skip("b")
	userLength := c.int()
	c.skip("ib")
	pairs := c.int()
	c.skip("bb")
	request.user = string(c.text(userLength))
	for range pairs {
		key, value := string(c.dlc()), string(c.dlc())
		c.int()
		decoded, _ := hex.DecodeString(value) // junk fails the password comparison
		switch key {
		case "AUTH_SESSKEY":
			request.clientKey = decoded
		case "AUTH_PASSWORD":
			request.encrypted = decoded
		case "PROXY_CLIENT_NAME":
			request.client = value
		case "AUTH_ALTER_SESSION":
			c.server.SessionSettings.Store(&value)
		}
	}
	return request
}

func (c *connection) challengeLogon() {
	password, _ := c.server.passwordOf(c.readLogon().user)
	salt := random(16)
	speedy := derive(password, slices.Concat(salt, []byte("AUTH_PBKDF2_SPEEDY_KEY")), 4096, 64)
	key := sha512.Sum512(slices.Concat(speedy, salt))
	c.challenge = challenge{key: key[:32], mix: random(16), serverKey: random(32)}
	c.send(message{8}.int(5).
		pair("AUTH_SESSKEY", upperHex(crypt(cipher.NewCBCEncrypter, c.challenge.key, c.challenge.serverKey)), 0).
		pair("AUTH_VFR_DATA", upperHex(salt), verifier12c).
		pair("AUTH_PBKDF2_CSK_SALT", upperHex(c.challenge.mix), 0).
		pair("AUTH_PBKDF2_VGEN_COUNT", "4096", 0).
		pair("AUTH_PBKDF2_SDER_COUNT", "3", 0).
		summary(0, 0, 0, nil))
}

func (c *connection) completeLogon() error {
	request := c.readLogon()
	c.server.Logons.Add(1)
	clientKey := crypt(cipher.NewCBCDecrypter, c.challenge.key, request.clientKey)
	shared := derive(upperHex(slices.Concat(clientKey, c.challenge.serverKey)), c.challenge.mix, 3, 32)
	password := crypt(cipher.NewCBCDecrypter, shared, request.encrypted)
	if right, known := c.server.passwordOf(request.user); !known || len(password) < 32 ||
		!bytes.Equal(password[16:], padded([]byte(right))) {
		return &Error{1017, "invalid username/password; logon denied"}
	}
	if c.server.Refusal != nil {
		return c.server.Refusal
	}
	var err error
	c.session, err = c.server.admit(request)
	if err != nil {
		return err
	}
	var warning message
	if w := c.server.Warning; w != nil {
		text := []byte(w.Error() + "\n")
		warning = message{15}.int(w.Code, len(text), 0).clr(text)
	}
	proof := crypt(cipher.NewCBCEncrypter, shared, padded(append(random(16), "SERVER_TO_CLIENT"...)))
	c.send(message{8}.int(4).
		pair("AUTH_SESSION_ID", "1", 0).pair("AUTH_SERIAL_NUM", "1", 0).
		pair("AUTH_VERSION_NO", strconv.Itoa(versionNumber), 0).pair("AUTH_SVR_RESPONSE", upperHex(proof), 0).
		raw(0x17, 5).int(1).raw(0).int(1).raw(0).pair("", "AMERICAN", 16).int(0). // the session's language
		raw(warning...).summary(0, 0, 0, nil))
	return nil
}

// admit opens a session for a logon that has the right password.
func (s *Server) admit(request logonRequest) (Session, error) {
	if request.client != "" && (!strings.EqualFold(request.user, s.Proxy) || !strings.EqualFold(request.client, s.User)) {
		return nil, &Error{28150, "proxy not authorized to connect as client"}
	}
	if open := s.sessions.Add(1); s.SessionsPerUser > 0 && open > int64(s.SessionsPerUser) {
		s.sessions.Add(-1)
		return nil, &Error{2391, "exceeded simultaneous SESSIONS_PER_USER limit"}
	}
	session, err := s.Open(strings.ToUpper(cmp.Or(request.client, request.user)))
	if err != nil {
		s.sessions.Add(-1)
		return nil, err
	}
	return session, nil
}

func (s *Server) passwordOf(user string) (password string, known bool) {
	if s.Owner != "" && strings.EqualFold(user, s.Owner) {
		return s.OwnerPassword, true
	}
	return s.Password, strings.EqualFold(user, s.User) || s.Proxy != "" && strings.EqualFold(user, s.Proxy)
}

func random(size int) []byte {
	data := make([]byte, size)
	rand.Read(data)
	return data
}

func upperHex(data []byte) string { return fmt.Sprintf("%X", data) }

func derive(password string, salt []byte, rounds, size int) []byte {
	key, err := pbkdf2.Key(sha512.New, password, salt, rounds, size)
	if err != nil {
		panic(hangUp{})
	}
	return key
}

func padded(data []byte) []byte {
	missing := aes.BlockSize - len(data)%aes.BlockSize
	return append(data, bytes.Repeat([]byte{byte(missing)}, missing)...)
}

func crypt(mode func(cipher.Block, []byte) cipher.BlockMode, key, data []byte) []byte {
	block, err := aes.NewCipher(key)
	if err != nil || len(data)%aes.BlockSize != 0 {
		panic(hangUp{})
	}
	out := make([]byte, len(data))
	mode(block, make([]byte, aes.BlockSize)).CryptBlocks(out, data)
	return out
}
