package main

import (
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	appsv1 "k8s.io/api/apps/v1"
	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/apimachinery/pkg/runtime"
)

func only[T runtime.Object](t *testing.T, objects []runtime.Object) T {
	t.Helper()
	var found []T
	for _, object := range objects {
		if typed, ok := object.(T); ok {
			found = append(found, typed)
		}
	}
	if len(found) != 1 {
		t.Fatalf("there are %d of %T, want 1", len(found), *new(T))
	}
	return found[0]
}

func is[T comparable](pointer *T, want T) bool { return pointer != nil && *pointer == want }

func TestManifestsFitTogether(t *testing.T) {
	for _, name := range []string{"base", "python"} {
		t.Run(name, func(t *testing.T) {
			objects, err := kustomize("../kubernetes/" + name)
			if err != nil {
				t.Fatal(err)
			}
			job, deployment := only[*batchv1.Job](t, objects), only[*appsv1.Deployment](t, objects)
			coordinator, node := &job.Spec.Template, &deployment.Spec.Template
			for _, pod := range []*corev1.PodSpec{&coordinator.Spec, &node.Spec} {
				checkRestricted(t, pod)
				checkVolumes(t, pod, objects)
				checkDrain(t, pod.Containers[0].Args, time.Duration(*pod.TerminationGracePeriodSeconds)*time.Second)
			}
			selects := func(selector map[string]string, pod *corev1.PodTemplateSpec) bool {
				return labels.SelectorFromSet(selector).Matches(labels.Set(pod.Labels))
			}
			service := only[*corev1.Service](t, objects).Spec
			if service.ClusterIP != corev1.ClusterIPNone || !selects(service.Selector, coordinator) || selects(service.Selector, node) {
				t.Error("the Service must be headless and select the coordinator alone")
			}
			if selector := deployment.Spec.Selector.MatchLabels; !selects(selector, node) || selects(selector, coordinator) {
				t.Error("the Deployment must select the nodes alone")
			}
			if job.Spec.Selector != nil || coordinator.Spec.RestartPolicy != corev1.RestartPolicyNever {
				t.Error("the API server refuses a Job with its own selector, or with a failure policy and restarts")
			}
		})
	}
}

func TestResultsPodReadsTheRunVolume(t *testing.T) {
	objects, err := kustomize("../kubernetes/base")
	if err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile("../kubernetes/results.yaml")
	if err != nil {
		t.Fatal(err)
	}
	pod, err := decodeStrictly(text)
	if err != nil {
		t.Fatal(err)
	}
	checkRestricted(t, &pod.(*corev1.Pod).Spec)
	checkVolumes(t, &pod.(*corev1.Pod).Spec, objects)

	if _, err := decodeStrictly([]byte(strings.Replace(string(text), "runAsUser", "runAsuser", 1))); err == nil {
		t.Error("a misspelt field was accepted")
	}
}

// checkRestricted asks for the "restricted" Pod Security Standard, and a read-only root.
func checkRestricted(t *testing.T, pod *corev1.PodSpec) {
	t.Helper()
	if !is(pod.SecurityContext.RunAsNonRoot, true) || !is(pod.AutomountServiceAccountToken, false) ||
		pod.SecurityContext.SeccompProfile.Type != corev1.SeccompProfileTypeRuntimeDefault || pod.HostNetwork || pod.HostPID {
		t.Errorf("the pod is not restricted: %v", pod)
	}
	for _, container := range pod.Containers {
		security := container.SecurityContext
		if !is(security.ReadOnlyRootFilesystem, true) || !is(security.AllowPrivilegeEscalation, false) ||
			!slices.Contains(security.Capabilities.Drop, "ALL") {
			t.Errorf("%s is not restricted: %v", container.Name, security)
		}
	}
}

func checkVolumes(t *testing.T, pod *corev1.PodSpec, objects []runtime.Object) {
	t.Helper()
	var names []string
	for _, volume := range pod.Volumes {
		names = append(names, volume.Name)
		if claim := volume.PersistentVolumeClaim; claim != nil && claim.ClaimName != only[*corev1.PersistentVolumeClaim](t, objects).Name {
			t.Errorf("there is no claim %s", claim.ClaimName)
		}
		if files := volume.ConfigMap; files != nil && files.Name != only[*corev1.ConfigMap](t, objects).Name {
			t.Errorf("there is no ConfigMap %s", files.Name)
		}
	}
	for _, mount := range pod.Containers[0].VolumeMounts {
		if !slices.Contains(names, mount.Name) {
			t.Errorf("there is no volume %s", mount.Name)
		}
	}
}

// checkDrain wants manyfront to hand its work back before it is killed.
func checkDrain(t *testing.T, args []string, killedAfter time.Duration) {
	t.Helper()
	grace := 25 * time.Second
	for _, arg := range args {
		if value, ok := strings.CutPrefix(arg, "--grace="); ok {
			var err error
			if grace, err = time.ParseDuration(value); err != nil {
				t.Fatal(err)
			}
		}
	}
	if grace+5*time.Second > killedAfter {
		t.Errorf("%s waits for %v but is killed after %v", args[0], grace, killedAfter)
	}
}
