"""A real API server takes the objects, and their containers give the answer of `tactus run`."""

import base64
import contextlib
import json
import secrets
import shutil
import uuid

import pytest
import yaml
from containers import PortablePair, answer_in, call, docker, needs_docker
from harness import ROOT, needs, sets, wait_until
from servers import free_port, server

PROGRAMS = ROOT / "build" / "kubernetes" / "bin"
needs_kubernetes = needs(
    (PROGRAMS / "kubectl").exists() and shutil.which("etcd"),
    "Kubernetes, which `./dev clusters` installs with micromamba",
)


@pytest.fixture
def kubectl(tmp_path):
    folder = tmp_path / "cluster"
    folder.mkdir()
    store, peers = (f"http://127.0.0.1:{free_port()}" for _ in range(2))
    port, token = free_port(), secrets.token_hex()
    (folder / "tokens").write_text(f"{token},test,test,system:masters\n")
    call("openssl", "genrsa", "-out", folder / "accounts.pem", 2048)
    etcd = {
        "data-dir": "etcd",
        "listen-client-urls": store,
        "advertise-client-urls": store,
        "listen-peer-urls": peers,
        "initial-advertise-peer-urls": peers,
        "initial-cluster": f"default={peers}",
    }
    api = {
        "etcd-servers": store,
        "bind-address": "127.0.0.1",
        "advertise-address": "127.0.0.1",
        "secure-port": port,
        "cert-dir": ".",
        "endpoint-reconciler-type": "none",
        "token-auth-file": "tokens",
        "service-account-issuer": "test",
        "service-account-key-file": "accounts.pem",
        "service-account-signing-key-file": "accounts.pem",
        "service-cluster-ip-range": "192.0.2.0/24",
    }
    own = {
        "server": f"https://127.0.0.1:{port}",
        "token": token,
        "certificate-authority": folder / "apiserver.crt",
        "cache-dir": folder,
        "kubeconfig": "/dev/null",
    }

    def options(values):
        return [f"--{name}={value}" for name, value in values.items()]

    def ask(*words, **keys):
        return call(PROGRAMS / "kubectl", *options(own), *words, **keys)

    with (
        server(folder, "etcd", *options(etcd)),
        server(folder, PROGRAMS / "kube-apiserver", *options(api)),
    ):
        wait_until(lambda: ask("get", "--raw=/readyz", status=None) == "ok", "the API server", 180)
        yield ask


class Kubelet:
    """Does with Docker what a kubelet would do with the objects, as far as they ask."""

    def __init__(self, folder, objects):
        self._folder = folder
        self._objects = {(each["kind"], each["metadata"]["name"]): each for each in objects}
        self._network = f"tactus-test-{uuid.uuid4().hex[:12]}"
        self.containers = {}

    def all(self, kind):
        return {name: each for (its, name), each in self._objects.items() if its == kind}

    def _make(self, pod, volume):
        folder = self._folder / volume.get("persistentVolumeClaim", {}).get(
            "claimName", f"{pod}-{volume['name']}"
        )
        folder.mkdir(parents=True)
        folder.chmod(0o777)
        if source := volume.get("secret"):
            data = self.all("Secret")[source["secretName"]]["data"]
        elif source := volume.get("configMap"):
            data = self.all("ConfigMap")[source["name"]]["binaryData"]
        for item in source["items"] if source else []:
            file = folder / item["path"]
            file.parent.mkdir(exist_ok=True)
            file.write_bytes(base64.b64decode(data[item["key"]]))
            file.chmod(item.get("mode", 0o644))
        return folder

    def _start(self, name, template):
        pod, labels = template["spec"], template["metadata"]["labels"]
        volumes = {each["name"]: self._make(name, each) for each in pod["volumes"]}
        options = [f"--network={self._network}", f"--user={pod['securityContext']['runAsUser']}"]
        for service, each in self.all("Service").items():
            if each["spec"]["selector"].items() <= labels.items():
                options.append(f"--network-alias={service}")

        def words(container):
            mounts = (
                f"-v{volumes[it['name']]}:{it['mountPath']}" for it in container["volumeMounts"]
            )
            program, *rest = container["command"] + container.get("args", [])
            rest = [word.replace("$$", "$") for word in rest]
            return *options, *mounts, f"--entrypoint={program}", container["image"], *rest

        for container in pod.get("initContainers", []):
            docker("run", "--rm", *words(container))
        self.containers[name] = docker("run", "--detach", *words(pod["containers"][0]))

    @contextlib.contextmanager
    def running(self):
        docker("network", "create", "--internal", self._network)
        try:
            for name, job in self.all("Job").items():
                self._start(name, job["spec"]["template"])
            yield
        finally:
            for container in self.containers.values():
                print(docker("logs", container))
                docker("rm", "--force", container)
            docker("network", "rm", self._network)


@needs_kubernetes
@needs_docker
@pytest.mark.usefixtures("package")
def test_the_api_server_takes_the_objects_and_their_containers_run(lab, kubectl, tmp_path):
    pair = PortablePair(lab, restart=1)
    words = sets({"federation.name": "9 Lives: $(HOME)"})
    expected = lab.run(*words).answer
    pair.plan()
    lab.tactus("deploy", "kubernetes", lab.file, "--digest", *words, "--out", "objects").wait()

    kubectl("create", "namespace", "strict")
    kubectl("label", "namespace", "strict", "pod-security.kubernetes.io/warn=restricted")
    strictly = ("--namespace=strict", "--validate=strict", "--warnings-as-errors")
    kubectl("apply", *strictly, "--filename", lab.folder / "objects")
    kinds = "jobs,services,secrets,configmaps,persistentvolumeclaims"
    objects = json.loads(kubectl("get", kinds, "--namespace=strict", "--output=json"))["items"]

    kubelet = Kubelet(tmp_path / "volumes", objects)
    limits = {name: job["spec"]["backoffLimit"] for name, job in kubelet.all("Job").items()}
    assert limits == {"f9-lives-home-rti": 3, "f9-lives-home-a": 3, "f9-lives-home-b": 4}
    with kubelet.running():
        assert docker("wait", *kubelet.containers.values()).split() == ["0"] * 3
    assert answer_in(tmp_path / "volumes" / "f9-lives-home-results" / "latest") == expected


def test_a_large_folder_must_be_in_the_images(lab):
    lab.stdio("a", image="registry.example/a:1")
    (lab.folder / "table.bin").write_bytes(bytes(200_000))
    assert "--folder-in-image" in lab.tactus("deploy", "kubernetes", lab.file).wait(2).stderr
    lab.tactus("deploy", "kubernetes", lab.file, "--folder-in-image", "/model").wait()
    folder = lab.folder / "deploy" / "kubernetes"
    objects = list(yaml.safe_load_all((folder / "tactus.yaml").read_text()))
    assert [each["kind"] for each in objects] == ["Service", "PersistentVolumeClaim", "Job", "Job"]
    (container,) = objects[-1]["spec"]["template"]["spec"]["containers"]
    assert (container["image"], container["args"][1]) == (
        "registry.example/a:1",
        "/model/federation.toml",
    )
    assert (folder / "secret.yaml").stat().st_mode & 0o77 == 0


def test_linked_and_empty_folders_are_shipped(lab, tmp_path_factory):
    lab.federate("a", command="true")
    data = tmp_path_factory.mktemp("data")
    (data / "load.csv").touch()
    (lab.folder / "data").symlink_to(data)
    (lab.folder / "out").mkdir()
    lab.tactus("deploy", "kubernetes", lab.file).wait()
    *_, job = yaml.safe_load_all((lab.folder / "deploy/kubernetes/tactus.yaml").read_text())
    items = job["spec"]["template"]["spec"]["volumes"][-1]["configMap"]["items"]
    assert {"data/load.csv", "out/.empty"} <= {each["path"] for each in items}
