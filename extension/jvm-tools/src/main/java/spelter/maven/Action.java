package spelter.maven;

interface Action {
  void run() throws Exception;
}
