package slackapp

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"time"
)

// formLifetime bounds how long someone who has left a channel can use a form that they opened in it.
const formLifetime = 12 * time.Hour

// ticket says where a form was opened, which Slack does not repeat when it is
// sent. It passes through the client, so it is encrypted and bound to its person and form.
type ticket struct {
	Asker  asker     `json:"asker"`
	Issued time.Time `json:"issued"`
}

func newSeal(secret string) cipher.AEAD {
	key := sha256.Sum256([]byte("planbot forms\x00" + secret))
	block, err := aes.NewCipher(key[:])
	if err != nil {
		panic(err)
	}
	seal, err := cipher.NewGCMWithRandomNonce(block)
	if err != nil {
		panic(err)
	}
	return seal
}

func (a *App) issueTicket(who asker, form string) string {
	content, err := json.Marshal(ticket{who, a.Clock.Now()})
	if err != nil {
		panic(err)
	}
	return base64.RawURLEncoding.EncodeToString(a.seal.Seal(nil, nil, content, []byte(who.User+" "+form)))
}

// redeemTicket returns the asker of an interaction with a form.
func (a *App) redeemTicket(in interaction) (who asker, valid bool) {
	sealed, err := base64.RawURLEncoding.DecodeString(in.View.Metadata)
	if err != nil {
		return who, false
	}
	content, err := a.seal.Open(nil, nil, sealed, []byte(in.User.ID+" "+in.View.Form))
	var t ticket
	if err != nil || json.Unmarshal(content, &t) != nil || a.Clock.Now().Sub(t.Issued) > formLifetime {
		return who, false
	}
	who = t.Asker
	who.team, who.trigger = in.User.TeamID, in.TriggerID
	if current, moved := a.moved.Get(who.Channel); moved {
		who.Channel = current
	}
	return who, true
}
