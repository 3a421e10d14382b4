package spelter.worker;

import java.net.Authenticator;
import java.net.PasswordAuthentication;
import java.util.List;

/** Gives each proxy its own password, and a repository none. */
final class ProxyLogins extends Authenticator {
  record Login(String host, int port, String user, String password) {}

  private final List<Login> logins;

  ProxyLogins(List<Login> logins) {
    this.logins = logins;
  }

  @Override
  protected PasswordAuthentication getPasswordAuthentication() {
    if (getRequestorType() != RequestorType.PROXY) return null;
    return logins.stream()
        .filter(login -> login.host().equalsIgnoreCase(getRequestingHost()) && login.port() == getRequestingPort())
        .map(login -> new PasswordAuthentication(login.user(), login.password().toCharArray()))
        .findFirst()
        .orElse(null);
  }
}
