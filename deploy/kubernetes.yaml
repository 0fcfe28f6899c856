# Replicas on a PostgreSQL of your own. The Secret grpcframes must hold the keys "database" and "api-keys".
# The pods speak cleartext, as the kubelet's gRPC probes do: end TLS in a gateway or a mesh.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: grpcframes
spec:
  replicas: 2
  selector:
    matchLabels: {app: grpcframes}
  template:
    metadata:
      labels: {app: grpcframes}
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9464"
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # The wait before stopping, the 20 s that calls have to finish, and some to spare.
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: grpcframes
          # Built from the Dockerfile, and pushed to a registry of yours.
          image: grpcframes:1.1.0
          env:
            - name: GRPCFRAMES_DATABASE
              valueFrom:
                secretKeyRef: {name: grpcframes, key: database}
            - {name: GRPCFRAMES_API_KEYS, value: /secrets/api-keys}
            - {name: GRPCFRAMES_METRICS, value: "0.0.0.0:9464"}
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: metrics, containerPort: 9464}
          readinessProbe:
            grpc: {port: 50051}
            periodSeconds: 5
          livenessProbe:
            grpc: {port: 50051}
            initialDelaySeconds: 15
            timeoutSeconds: 5
          lifecycle:
            # The pod goes on serving until the Service has stopped sending to it. This needs Kubernetes 1.30.
            preStop:
              sleep: {seconds: 10}
          resources:
            # The server's budget is three quarters of the limit. It will use that, so the request is the same.
            # There is no limit on the processor, as throttling would hold up the ships along with a fit.
            requests: {cpu: "2", memory: 2Gi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: secrets, mountPath: /secrets, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: secrets
          secret:
            secretName: grpcframes
            items: [{key: api-keys, path: api-keys}]
        - {name: tmp, emptyDir: {}}
---
apiVersion: v1
kind: Service
metadata:
  name: grpcframes
spec:
  selector: {app: grpcframes}
  ports:
    - {name: grpc, port: 50051, targetPort: grpc, appProtocol: kubernetes.io/h2c}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: grpcframes
spec:
  minAvailable: 1
  selector:
    matchLabels: {app: grpcframes}
