package web

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"
)

// oldAPEX has one address for all pages, and honours a session only if the address names it too.
func oldAPEX(x *exchange) {
	const base = "/pls/apex/"
	switch path, target := x.r.URL.Path, x.value("p"); {
	case path == base+"wwv_flow.accept" && x.posted("p_page_submission_id") && x.value("p_request") == "LOGIN":
		if x.logIn(x.value("p_t01"), x.value("p_t02")) {
			x.redirect(base+"f?p=100:1:%s", x.Number)
		} else {
			x.redirect(base+"f?p=100:101:%s&notification_msg=1", x.Number)
		}
	case path == base+"wwv_flow_custom_auth_std.logout":
		x.logOut()
		x.show("apex-old-login")
	case target == "100:1:"+x.Number && x.User != "":
		x.show("apex-old-home")
	case target == "100:101:"+x.Number:
		if x.value("notification_msg") != "" {
			x.Message = wrongLogin
		}
		x.show("apex-old-login")
	default:
		x.redirect(base+"f?p=100:101:%s", x.Number)
	}
}

// newAPEX takes the page's items as JSON, and answers with errors or an address.
func newAPEX(x *exchange) {
	const base = "/ords/r/fin/finance/"
	switch path, current := x.r.URL.Path, x.value("session") == x.Number; {
	case path == "/ords/wwv_flow.accept" && x.posted("p_page_submission_id"):
		var items struct{ User, Password string }
		var reply struct {
			Redirect string `json:"redirectURL,omitempty"`
			Error    string `json:"error,omitempty"`
		}
		if json.Unmarshal([]byte(x.value("p_json")), &items) == nil && x.logIn(items.User, items.Password) {
			reply.Redirect = base + "home?session=" + x.Number
		}
		reply.Error = x.Message
		_ = json.NewEncoder(x.w).Encode(reply) // it fails only if the browser has gone
	case path == "/ords/apex_authentication.logout":
		x.logOut()
		x.show("apex-login")
	case path == base+"home" && current && x.User != "":
		x.show("apex-home")
	case path == base+"login" && current:
		x.show("apex-login")
	default:
		x.redirect(base+"login?session=%s", x.Number)
	}
}

// adf first sends a page whose script comes back with a counter, and then talks in partial requests.
func adf(x *exchange) {
	const base = "/fin/faces/"
	switch path := x.r.URL.Path; {
	case x.posted("javax.faces.ViewState") && x.value("event") == "pt1:b1":
		if x.logIn(x.value("pt1:it1"), x.value("pt1:it2")) {
			fmt.Fprint(x.w, "<redirect>"+base+"home</redirect>")
		} else {
			fmt.Fprint(x.w, "<message>"+x.Message+"</message>")
		}
	case path == "/fin/adfAuthentication":
		x.logOut()
		x.show("adf-login")
	case x.User == "" && path != base+"login":
		x.redirect(base + "login")
	case x.User != "" && path != base+"home":
		x.redirect(base + "home")
	case x.value("_afrLoop") == "":
		x.show("adf-loopback")
	case x.User != "":
		x.show("adf-home")
	default:
		x.show("adf-login")
	}
}

// jsf answers a login with the next view at the same address, and logs out by posting a form.
func jsf(x *exchange) {
	const view = "/fin/faces/login.xhtml"
	if !strings.HasPrefix(x.r.URL.Path, view) {
		if x.Cookieless {
			x.redirect(view+";jsessionid=%s", x.Cookie)
		} else {
			x.redirect(view)
		}
		return
	}
	switch posted := x.posted("javax.faces.ViewState"); {
	case posted && x.value("loginForm:j_idt18") != "":
		x.logIn(x.value("loginForm:j_idt12"), x.value("loginForm:j_idt16"))
	case posted && x.value("menu:j_idt7") != "":
		x.logOut()
	}
	if x.User != "" {
		x.show("jsf-home")
	} else {
		x.show("jsf-login")
	}
}

// webForms posts the whole page back, with the control that was used in __EVENTTARGET.
func webForms(x *exchange) {
	const control = "ctl00$Main$Login1$"
	switch path, target := x.r.URL.Path, x.value("__EVENTTARGET"); {
	case x.posted("__VIEWSTATE") && target == control+"LoginLinkButton" &&
		x.logIn(x.value(control+"UserName"), x.value(control+"Password")):
		x.redirect("/Default.aspx")
	case x.posted("__VIEWSTATE") && target == "ctl00$LoginStatus1$ctl00":
		x.logOut()
		x.show("webforms")
	case path == "/Login.aspx" && x.User == "", path == "/Default.aspx" && x.User != "":
		x.show("webforms")
	case x.User != "":
		x.redirect("/Default.aspx")
	default:
		x.redirect("/Login.aspx?ReturnUrl=%%2fDefault.aspx")
	}
}

// federation is WS-Federation: the provider, on a host of its own, has the browser post a token to the application.
func federation(x *exchange) {
	addresses := x.site.addresses.Load()
	switch path := x.r.URL.Path; {
	case path == "/adfs/ls/" && x.value("wa") == "wsignout1.0":
		x.logOut()
		x.show("provider-logout")
	case path == "/adfs/ls/":
		if x.posted("AuthState") {
			x.logIn(x.value("UserName"), x.value("Password"))
		}
		if x.User == "" {
			x.show("provider-login")
			return
		}
		token := rand.Text()
		x.site.sessions.Store(token, x.User)
		_ = stackPages.ExecuteTemplate(x.w, "provider-token", struct{ Action, Token string }{addresses[0] + "/signin-wsfed", token})
	case path == "/signin-wsfed" && x.r.Method == http.MethodPost:
		user, _ := x.site.sessions.LoadAndDelete(x.value("wresult"))
		x.User, _ = user.(string)
		x.redirect("/home")
	case path == "/logout":
		x.logOut()
		x.redirect("%s/adfs/ls/?wa=wsignout1.0", addresses[1])
	case x.User != "":
		x.show("provider-home")
	default:
		x.redirect("%s/adfs/ls/?wa=wsignin1.0&wtrealm=urn%%3afin&wctx=%s&wct=%s", addresses[1], x.State,
			url.QueryEscape(time.Now().UTC().Format(time.RFC3339)))
	}
}
